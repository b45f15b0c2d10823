// SPDX-License-Identifier: GPL-2.0-only
/*
 * QEMU's GPIOs have no inputs. This gives GPIO 23 a level and an interrupt, by asking the
 * chip model outside over the Pi's second serial port. Any other GPIO changes its level, and
 * interrupts, when its number is written to the parameter "toggle".
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/gpio/driver.h>
#include <linux/io.h>
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/module.h>
#include <linux/spinlock.h>
#include <linux/timer.h>

#define WIRE_PIN	23
#define WIRE_TICK_MS	4
#define UART_BASE	0x3f215040
#define UART_STATUS	0x14
#define UART_SIZE	0x40

static bool polled;
module_param(polled, bool, 0444);

static DEFINE_SPINLOCK(lock);
static struct gpio_device *device;
static struct gpio_chip original;
static struct timer_list timer;
static void __iomem *uart;
static unsigned long high;

static u8 wire_ask(char question)
{
	guard(spinlock_irqsave)(&lock);

	writel(question, uart);
	while (!(readl(uart + UART_STATUS) & 1))
		cpu_relax();

	return readl(uart);
}

static int wire_get(struct gpio_chip *gc, unsigned int offset)
{
	if (offset == WIRE_PIN)
		return wire_ask('?');

	return test_bit(offset, &high) || original.get(gc, offset);
}

static int wire_toggle(const char *value, const struct kernel_param *param)
{
	unsigned int pin;

	if (!device || kstrtouint(value, 10, &pin) || pin >= original.ngpio)
		return -EINVAL;

	change_bit(pin, &high);

	return generic_handle_irq_safe(original.to_irq(gpio_device_get_chip(device), pin));
}
module_param_call(toggle, wire_toggle, NULL, NULL, 0200);

static int wire_to_irq(struct gpio_chip *gc, unsigned int offset)
{
	return polled ? -ENXIO : original.to_irq(gc, offset);
}

/* The model learns that time has passed, and says whether DO fell. */
static void wire_tick(struct timer_list *timer)
{
	if (wire_ask('.') && !polled)
		generic_handle_irq_safe(original.to_irq(gpio_device_get_chip(device), WIRE_PIN));

	mod_timer(timer, jiffies + msecs_to_jiffies(WIRE_TICK_MS));
}

static int __init wire_init(void)
{
	struct gpio_chip *gc;

	device = gpio_device_find_by_label("pinctrl-bcm2835");
	uart = ioremap(UART_BASE, UART_SIZE);
	if (!device || !uart)
		return -ENODEV;

	gc = gpio_device_get_chip(device);
	original = *gc;
	gc->get = wire_get;
	gc->to_irq = wire_to_irq;
	timer_setup(&timer, wire_tick, 0);
	mod_timer(&timer, jiffies);

	return 0;
}
module_init(wire_init);

static void __exit wire_exit(void)
{
	struct gpio_chip *gc = gpio_device_get_chip(device);

	timer_shutdown_sync(&timer);
	gc->get = original.get;
	gc->to_irq = original.to_irq;
	gpio_device_put(device);
	iounmap(uart);
}
module_exit(wire_exit);

MODULE_DESCRIPTION("Input pins for the emulated Pi, for the lc758xx tests");
MODULE_LICENSE("GPL");
