// SPDX-License-Identifier: GPL-2.0-only
/* CCB on three GPIO outputs, and DO on an input */

#include <linux/bits.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/limits.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/time64.h>

#include "ccb/ccb.h"
#include "firmware-property.h"

struct ccb_pin {
	struct gpio_desc *desc;
	bool read_back;
	/* Negative after a failed write. */
	int level;
};

/**
 * struct ccb_gpio - the transport, and the transfer under way
 * @ccb: what the core sees
 * @ce: chip enable
 * @cl: clock
 * @di: data to the chip
 * @posted: the pin of the last write, if that may not have arrived yet
 * @error: the transfer's first error
 * @half_ns: half a clock
 * @floor_ns: the least time from the end of any write to the next edge
 * @edge_ns: the least time that making an edge has taken
 * @moved: when the calls that last lowered and last raised CL ended
 */
struct ccb_gpio {
	struct ccb ccb;
	struct ccb_pin ce, cl, di;
	struct gpio_desc *posted;
	int error;
	u32 half_ns;
	u32 floor_ns;
	u64 edge_ns;
	u64 moved[2];
};

static void ccb_gpio_set(struct ccb_gpio *bus, struct ccb_pin *pin, bool level)
{
	int ret;

	if (pin->level == level)
		return;

	ret = gpiod_set_value_cansleep(pin->desc, level);
	if (pin->read_back)
		bus->posted = pin->desc;

	pin->level = ret ?: level;
	bus->error = bus->error ?: ret;
}

/*
 * A write may be posted, as over PCIe, and then arrive together with the next. The system's
 * clock may be coarse, so it sets the rate but is not trusted with this wait.
 */
static void ccb_gpio_settle(struct ccb_gpio *bus, u32 ns)
{
	if (bus->posted)
		gpiod_get_value_cansleep(bus->posted);
	bus->posted = NULL;

	lc758xx_ccb_wait(ns);
}

/*
 * An edge comes a period after its like, so one half of a clock can make up a little for
 * the other. It comes somewhere within the call that makes it, so only the quickest such
 * call can be counted on to lie between two edges.
 */
static void ccb_gpio_clock(struct ccb_gpio *bus, bool level)
{
	u64 due, start;

	if (bus->cl.level == level)
		return;

	ccb_gpio_settle(bus, bus->floor_ns);

	due = max(bus->moved[level] + 2 * bus->half_ns,
		  bus->moved[!level] + bus->half_ns - bus->half_ns / 4);
	start = lc758xx_ccb_wait_until(due - min(due, bus->edge_ns));
	ccb_gpio_set(bus, &bus->cl, level);
	bus->moved[level] = lc758xx_ccb_now();
	bus->edge_ns = min(bus->edge_ns, bus->moved[level] - start);
}

static u8 ccb_gpio_byte(struct ccb_gpio *bus, u8 out, struct gpio_desc *dout)
{
	u8 in = 0;

	for (unsigned int i = 0; i < BITS_PER_BYTE && !bus->error; i++) {
		ccb_gpio_clock(bus, false);
		ccb_gpio_set(bus, &bus->di, out & BIT(i));

		if (dout) {
			int level;

			ccb_gpio_settle(bus, CCB_DO_SETTLE_NS + CCB_INTERVAL_NS);
			level = gpiod_get_value_cansleep(dout);
			if (level < 0)
				bus->error = bus->error ?: level;
			else
				in |= level << i;
		}

		ccb_gpio_clock(bus, true);
	}

	return in;
}

static void ccb_gpio_enable(struct ccb_gpio *bus, bool level)
{
	ccb_gpio_clock(bus, bus->ccb.idle_high);
	ccb_gpio_settle(bus, bus->floor_ns);
	ccb_gpio_set(bus, &bus->ce, level);
	/* After a failure, CE may be high. Others on the bus would then be heard as data. */
	if (bus->ce.level < 0)
		ccb_gpio_set(bus, &bus->ce, false);
	/* The chip's busy time starts here. */
	if (!level)
		ccb_gpio_settle(bus, 0);
}

static void ccb_gpio_begin(struct ccb_gpio *bus, u8 address, u32 hz)
{
	bus->error = 0;
	bus->half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, hz);
	bus->floor_ns = max(bus->half_ns / 8, bus->ccb.interval_ns);

	if (bus->ce.level)
		ccb_gpio_enable(bus, false);

	ccb_gpio_byte(bus, address, NULL);
	ccb_gpio_enable(bus, !bus->error);
}

static int ccb_gpio_write(struct ccb *ccb, const struct ccb_frame *frame)
{
	struct ccb_gpio *bus = container_of(ccb, struct ccb_gpio, ccb);

	ccb_gpio_begin(bus, frame->address, ccb->hz);
	for (unsigned int i = 0; i < frame->len; i++)
		ccb_gpio_byte(bus, frame->data[i], NULL);
	ccb_gpio_enable(bus, false);

	return bus->error;
}

static int ccb_gpio_read(struct ccb *ccb, struct ccb_frame *frame, struct gpio_desc *dout)
{
	struct ccb_gpio *bus = container_of(ccb, struct ccb_gpio, ccb);

	ccb_gpio_begin(bus, frame->address, min(ccb->hz, CCB_READ_HZ));
	for (unsigned int i = 0; i < frame->len; i++)
		frame->data[i] = ccb_gpio_byte(bus, 0, dout);
	ccb_gpio_enable(bus, false);

	return bus->error;
}

static int ccb_gpio_get(struct device *dev, struct ccb_pin *pin, const char *name, bool level)
{
	pin->desc = devm_gpiod_get(dev, name, level ? GPIOD_OUT_HIGH : GPIOD_OUT_LOW);
	if (IS_ERR(pin->desc))
		return dev_err_probe(dev, PTR_ERR(pin->desc), "cannot get %s-gpios\n", name);

	pin->read_back = !gpiod_cansleep(pin->desc);
	pin->level = level;

	return 0;
}

struct ccb *lc758xx_ccb_gpio(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	u32 hz = CCB_DEFAULT_HZ;
	struct ccb_gpio *bus;
	int ret;

	ret = lc758xx_read_range(dev, dev_fwnode(dev), "clock-frequency", CCB_MIN_HZ, U32_MAX, &hz);
	if (ret)
		return ERR_PTR(ret);

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	mutex_init(&bus->ccb.lock);
	bus->edge_ns = U64_MAX;
	bus->ccb.write = ccb_gpio_write;
	bus->ccb.read = ccb_gpio_read;
	bus->ccb.hz = min(hz, CCB_MAX_HZ);
	bus->ccb.interval_ns = CCB_INTERVAL_NS;
	bus->ccb.idle_high = device_property_read_bool(dev, "onnn,cl-idle-high");

	ret = ccb_gpio_get(dev, &bus->ce, "ce", false);
	if (ret)
		return ERR_PTR(ret);

	ret = ccb_gpio_get(dev, &bus->cl, "cl", bus->ccb.idle_high);
	if (ret)
		return ERR_PTR(ret);

	ret = ccb_gpio_get(dev, &bus->di, "di", false);

	return ret ? ERR_PTR(ret) : &bus->ccb;
}
