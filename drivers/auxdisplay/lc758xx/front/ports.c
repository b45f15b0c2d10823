// SPDX-License-Identifier: GPL-2.0-only
/* The output ports as a GPIO chip */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/driver.h>
#include <linux/module.h>

#include "core/children.h"
#include "core/display.h"
#include "core/flush.h"
#include "front/ports.h"

static const char * const lc758xx_port_names[LC758XX_MAX_PORTS] = {
	"P1", "P2", "P3", "P4", "P5", "P6", "P7", "P8", "P9", "P10", "P11", "P12"
};

static void lc758xx_port_assign(struct lc758xx *lcd, u16 *mask, unsigned int offset, bool value)
{
	guard(mutex)(&lcd->lock);

	*mask = (*mask & ~BIT(offset)) | value << offset;
}

static int lc758xx_gpio_request(struct gpio_chip *gc, unsigned int offset)
{
	struct lc758xx *lcd = gpiochip_get_data(gc);

	lc758xx_port_assign(lcd, &lcd->ports_held, offset, true);

	return 0;
}

static void lc758xx_gpio_free(struct gpio_chip *gc, unsigned int offset)
{
	struct lc758xx *lcd = gpiochip_get_data(gc);

	lc758xx_port_assign(lcd, &lcd->ports_held, offset, false);
}

static int lc758xx_gpio_get_direction(struct gpio_chip *gc, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_OUT;
}

static int lc758xx_gpio_direction_input(struct gpio_chip *gc, unsigned int offset)
{
	return -EINVAL;
}

static int lc758xx_gpio_direction_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct lc758xx *lcd = gpiochip_get_data(gc);

	lc758xx_port_assign(lcd, &lcd->want.ports, offset, value);

	return lc758xx_flush(lcd);
}

static int lc758xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	return lc758xx_gpio_direction_output(gc, offset, value);
}

static int lc758xx_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct lc758xx *lcd = gpiochip_get_data(gc);

	guard(mutex)(&lcd->lock);

	return !!(lcd->want.ports & BIT(offset));
}

int devm_lc758xx_add_ports(struct lc758xx *lcd)
{
	struct device *dev = lcd->dev;
	struct gpio_chip *gc;
	int ret;

	if (!lcd->config.ports)
		return 0;

	gc = devm_kzalloc(dev, sizeof(*gc), GFP_KERNEL);
	if (!gc)
		return -ENOMEM;

	gc->label = lcd->name;
	gc->parent = dev;
	gc->owner = THIS_MODULE;
	gc->base = -1;
	gc->ngpio = lcd->config.ports;
	gc->names = lc758xx_port_names;
	gc->can_sleep = true;
	gc->request = lc758xx_gpio_request;
	gc->free = lc758xx_gpio_free;
	gc->get_direction = lc758xx_gpio_get_direction;
	gc->direction_input = lc758xx_gpio_direction_input;
	gc->direction_output = lc758xx_gpio_direction_output;
	gc->get = lc758xx_gpio_get;
	gc->set = lc758xx_gpio_set;

	ret = devm_gpiochip_add_data(dev, gc, lcd);
	if (ret)
		return ret;

	return devm_lc758xx_add_lamps(dev);
}
