// SPDX-License-Identifier: GPL-2.0-only
/*
 * The key matrix as an input device.
 *
 * While keys are down the chip asks for a read after each scan, by pulling DO
 * low. It says nothing when the last one comes up, so that is taken from silence.
 */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/input.h>
#include <linux/interrupt.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/pm_wakeup.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/unaligned.h>
#include <linux/workqueue.h>

#include "core/display.h"
#include "core/flush.h"
#include "firmware-property.h"
#include "front/keys.h"

#define LC758XX_KEYS		30
#define LC758XX_ALL_KEYS	GENMASK(LC758XX_KEYS, 1)
/* KD30, and after it SA, which says that the chip is asleep. */
#define LC758XX_LAST_BITS	GENMASK(LC758XX_KEYS + 1, LC758XX_KEYS)
/* More than a hand can press. */
#define LC758XX_MAX_DOWN	8
#define LC758XX_POLL_MS		20
/* A scan can take 1600 periods of an oscillator as slow as 25 kHz, which is 64 ms. */
#define LC758XX_SILENCE_MS	75

struct lc758xx_keys {
	struct lc758xx *lcd;
	struct input_dev *input;
	struct gpio_desc *dout;
	struct delayed_work work;
	/* 0 if DO is polled. */
	int irq;
	/* While stopped, the interrupt stays on to wake the system. */
	bool waking;

	/* These four are protected by the display's bus lock. */
	bool stopped;
	/* Bit n is KDn. */
	unsigned long down;
	u32 last_read;
	ktime_t heard;

	/* By KD number, which is also the scan code. */
	u16 codes[LC758XX_KEYS + 1];
};

/* Returns 1 if the chip is asking for a read, or else 0 or an error. */
static int lc758xx_keys_asking(struct lc758xx_keys *keys)
{
	int level;

	lockdep_assert_held(&keys->lcd->ccb->lock);

	/* DO moves during any chip's write, and the last one may only just have ended. */
	lc758xx_ccb_wait(2 * CCB_DO_SETTLE_NS);
	level = gpiod_get_value_cansleep(keys->dout);

	return level < 0 ? level : !level;
}

/* Returns the keys that the chip has to report, or 0 if it is not asking. */
static int lc758xx_keys_read(struct lc758xx_keys *keys)
{
	struct lc758xx *lcd = keys->lcd;
	struct ccb_frame frame = { .address = lcd->config.chip->key_address, .len = sizeof(u32) };
	bool repeated;
	u32 bits;
	int ret;

	ret = lc758xx_keys_asking(keys);
	if (ret <= 0)
		return ret;

	ret = lcd->ccb->read(lcd->ccb, &frame, keys->dout);
	if (ret)
		return ret;

	/* KD1 comes out on the first falling edge, which a clock resting low makes one bit late. */
	bits = get_unaligned_le32(frame.data) << lcd->ccb->idle_high;
	if (hweight32(bits & LC758XX_ALL_KEYS) > LC758XX_MAX_DOWN)
		return 0;

	repeated = bits == keys->last_read &&
		   ktime_ms_delta(ktime_get(), keys->heard) < 2 * LC758XX_SILENCE_MS;
	keys->last_read = bits;
	keys->heard = ktime_get();

	/*
	 * After a glitch, or once the faceplate is off, the pull-up gives the rest of the bits.
	 * A read that ends like that is believed only if the chip says it twice running.
	 */
	if ((bits & LC758XX_LAST_BITS) == LC758XX_LAST_BITS && !repeated)
		return 0;

	return bits & LC758XX_ALL_KEYS;
}

static bool lc758xx_code_is_down(const struct lc758xx_keys *keys, u16 code)
{
	unsigned int kd;

	for_each_set_bit(kd, &keys->down, LC758XX_KEYS + 1)
		if (keys->codes[kd] == code)
			return true;

	return false;
}

static void lc758xx_keys_report(struct lc758xx_keys *keys, unsigned long down)
{
	unsigned long changed = keys->down ^ down;
	unsigned int kd;

	keys->down = down;

	for_each_set_bit(kd, &changed, LC758XX_KEYS + 1) {
		u16 code = keys->codes[kd];

		input_event(keys->input, EV_MSC, MSC_SCAN, kd);
		input_report_key(keys->input, code, lc758xx_code_is_down(keys, code));
	}

	if (changed)
		input_sync(keys->input);
}

static void lc758xx_keys_scan(struct lc758xx_keys *keys)
{
	struct lc758xx *lcd = keys->lcd;
	bool silent;
	int down;

	guard(mutex)(&lcd->bus_lock);
	guard(mutex)(&lcd->ccb->lock);

	/* The chip asks only once. It will be read on resume, which had better be now. */
	if (keys->stopped) {
		if (keys->waking && lc758xx_keys_asking(keys) > 0)
			pm_wakeup_hard_event(lcd->dev);
		return;
	}

	/* Decided before DO is looked at, so that being preempted cannot release a key. */
	silent = ktime_ms_delta(ktime_get(), keys->heard) >= LC758XX_SILENCE_MS;

	down = lc758xx_keys_read(keys);
	if (down < 0)
		dev_err_ratelimited(lcd->dev, "cannot read the keys: %pe\n", ERR_PTR(down));

	if (down > 0) {
		pm_wakeup_event(lcd->dev, 0);
		lc758xx_keys_report(keys, down);
	} else if (silent) {
		lc758xx_keys_report(keys, 0);
	}

	if (!keys->irq || keys->down || down < 0)
		queue_delayed_work(lc758xx_wq, &keys->work, msecs_to_jiffies(LC758XX_POLL_MS));
}

static void lc758xx_keys_work(struct work_struct *work)
{
	lc758xx_keys_scan(container_of(work, struct lc758xx_keys, work.work));
}

static irqreturn_t lc758xx_keys_irq(int irq, void *keys)
{
	lc758xx_keys_scan(keys);

	return IRQ_HANDLED;
}

/* A request from before has no edge left, so DO is looked at once. */
void lc758xx_keys_start(struct lc758xx_keys *keys)
{
	if (!keys || !keys->stopped)
		return;

	enable_delayed_work(&keys->work);
	scoped_guard(mutex, &keys->lcd->bus_lock)
		keys->stopped = false;

	if (keys->waking)
		disable_irq_wake(keys->irq);
	else if (keys->irq)
		enable_irq(keys->irq);

	lc758xx_keys_scan(keys);
}

/* Returns whether a key will wake the system, for which the chip needs its power. */
bool lc758xx_keys_stop(struct lc758xx_keys *keys, bool may_wake)
{
	if (!keys || keys->stopped)
		return false;

	keys->waking = may_wake && keys->irq && !enable_irq_wake(keys->irq);
	if (keys->irq && !keys->waking)
		disable_irq(keys->irq);
	disable_delayed_work_sync(&keys->work);

	guard(mutex)(&keys->lcd->bus_lock);

	keys->stopped = true;
	lc758xx_keys_report(keys, 0);

	return keys->waking;
}

static int lc758xx_keys_read_codes(struct device *dev, struct lc758xx_keys *keys)
{
	u32 *codes __free(kfree) = NULL;
	const char *name = "linux,keycodes";
	int count;

	if (!device_property_present(dev, name))
		return 0;

	count = lc758xx_read_list(dev, dev_fwnode(dev), name, LC758XX_KEYS, &codes);
	for (int i = 0; i < count; i++) {
		if (codes[i] > KEY_MAX)
			return lc758xx_refuse(dev, dev_fwnode(dev), name, "%u is not in 0-%u",
					      codes[i], KEY_MAX);

		keys->codes[i + 1] = codes[i];
		__set_bit(codes[i], keys->input->keybit);
	}

	return min(count, 0);
}

static int lc758xx_keys_register(struct device *dev, struct lc758xx_keys *keys)
{
	struct input_dev *input = devm_input_allocate_device(dev);
	int ret;

	if (!input)
		return -ENOMEM;

	keys->input = input;
	input->name = "lc758xx keys";
	input->phys = keys->lcd->name;
	input->id.bustype = BUS_HOST;
	input->keycode = keys->codes;
	input->keycodesize = sizeof(keys->codes[0]);
	input->keycodemax = ARRAY_SIZE(keys->codes);
	__set_bit(EV_KEY, input->evbit);
	__assign_bit(EV_REP, input->evbit, device_property_read_bool(dev, "autorepeat"));
	input_set_capability(input, EV_MSC, MSC_SCAN);

	ret = lc758xx_keys_read_codes(dev, keys);
	if (ret)
		return ret;

	return input_register_device(input);
}

static int lc758xx_keys_request_irq(struct device *dev, struct lc758xx_keys *keys)
{
	struct gpio_desc *dout = keys->dout;
	unsigned long edge = gpiod_is_active_low(dout) ? IRQF_TRIGGER_RISING : IRQF_TRIGGER_FALLING;
	int irq = gpiod_to_irq(dout);

	if (irq < 0)
		return irq == -EPROBE_DEFER || irq == -ENOMEM ? irq : 0;

	keys->irq = irq;

	return devm_request_threaded_irq(dev, irq, NULL, lc758xx_keys_irq,
					 edge | IRQF_ONESHOT | IRQF_NO_AUTOEN, dev_name(dev), keys);
}

static void lc758xx_keys_no_wakeup(void *dev)
{
	device_init_wakeup(dev, false);
}

/* The keys are left stopped. */
int devm_lc758xx_add_keys(struct lc758xx *lcd)
{
	struct device *dev = lcd->dev;
	struct lc758xx_keys *keys;
	struct gpio_desc *dout;
	int ret;

	dout = devm_gpiod_get_optional(dev, "do", GPIOD_IN);
	if (IS_ERR(dout))
		return dev_err_probe(dev, PTR_ERR(dout), "cannot get do-gpios\n");
	if (!dout)
		return 0;

	keys = devm_kzalloc(dev, sizeof(*keys), GFP_KERNEL);
	if (!keys)
		return -ENOMEM;

	lcd->keys = keys;
	keys->dout = dout;
	keys->lcd = lcd;
	keys->stopped = true;
	INIT_DELAYED_WORK(&keys->work, lc758xx_keys_work);
	disable_delayed_work(&keys->work);

	ret = lc758xx_keys_register(dev, keys);
	if (ret)
		return ret;

	ret = lc758xx_keys_request_irq(dev, keys);
	if (ret || !device_property_read_bool(dev, "wakeup-source"))
		return ret;

	ret = devm_add_action_or_reset(dev, lc758xx_keys_no_wakeup, dev);
	if (ret)
		return ret;

	return device_init_wakeup(dev, true);
}
