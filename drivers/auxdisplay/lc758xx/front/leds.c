// SPDX-License-Identifier: GPL-2.0-only
/* Icons and bar graphs as LEDs */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/leds.h>
#include <linux/mutex.h>
#include <linux/overflow.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/string.h>

#include "core/display.h"
#include "core/flush.h"
#include "front/leds.h"
#include "glass/firmware.h"

struct lc758xx_led {
	struct led_classdev cdev;
	struct lc758xx *lcd;
	bool bar;
	unsigned int count;
	u16 places[] __counted_by(count);
};

static void lc758xx_led_set(struct led_classdev *cdev, enum led_brightness brightness)
{
	struct lc758xx_led *led = container_of(cdev, struct lc758xx_led, cdev);
	struct lc758xx *lcd = led->lcd;

	guard(spinlock_irqsave)(&lcd->picture_lock);

	for (unsigned int i = 0; i < led->count; i++)
		__assign_bit(led->places[i], lcd->want.picture, brightness > (led->bar ? i : 0));

	lc758xx_kick(lcd);
}

/* The picture can also change through the segments file. */
static enum led_brightness lc758xx_led_get(struct led_classdev *cdev)
{
	struct lc758xx_led *led = container_of(cdev, struct lc758xx_led, cdev);
	unsigned int lit = 0;

	guard(spinlock_irqsave)(&led->lcd->picture_lock);

	while (lit < led->count && test_bit(led->places[lit], led->lcd->want.picture))
		lit++;

	return led->bar ? lit : lit == led->count;
}

/* The LED core drops a trigger before it removes the file through which one can be set again. */
static void lc758xx_led_close_files(void *data)
{
	struct led_classdev *cdev = data;

	guard(mutex)(&cdev->led_access);

	led_sysfs_disable(cdev);
}

static int lc758xx_add_led(struct lc758xx *lcd, const struct lc758xx_parser *parser,
			   struct fwnode_handle *node)
{
	struct led_init_data init_data = {
		.fwnode = node,
		.devicename = lcd->name,
		.devname_mandatory = true,
	};
	u16 *places __free(kfree) = NULL;
	struct lc758xx_led *led;
	int count, ret;

	count = lc758xx_read_places(parser, node, "segments", LED_FULL, false, &places);
	if (count < 0)
		return count;

	led = devm_kzalloc(parser->dev, struct_size(led, places, count), GFP_KERNEL);
	if (!led)
		return -ENOMEM;

	led->lcd = lcd;
	led->count = count;
	memcpy(led->places, places, flex_array_size(led, places, count));
	led->bar = fwnode_property_present(node, "onnn,bar");
	led->cdev.max_brightness = led->bar ? count : 1;
	led->cdev.brightness_set = lc758xx_led_set;
	led->cdev.brightness_get = lc758xx_led_get;

	/* The chip cannot be read, so "keep" is off. */
	if (led_init_default_state_get(node) == LEDS_DEFSTATE_ON)
		lc758xx_led_set(&led->cdev, led->cdev.max_brightness);

	/* A consumer of an LED takes the module of its parent's driver, so that must have one. */
	ret = devm_led_classdev_register_ext(parser->dev, &led->cdev, &init_data);
	if (ret)
		return dev_err_probe(parser->dev, ret, "%pfw: cannot register the LED\n", node);

	return devm_add_action_or_reset(parser->dev, lc758xx_led_close_files, &led->cdev);
}

int devm_lc758xx_add_leds(struct lc758xx *lcd, const struct lc758xx_parser *parser)
{
	struct fwnode_handle *leds __free(fwnode_handle) =
		device_get_named_child_node(parser->dev, "leds");
	struct fwnode_handle *node __free(fwnode_handle) = NULL;

	fwnode_for_each_available_child_node(leds, node) {
		int ret = lc758xx_add_led(lcd, parser, node);

		if (ret)
			return ret;
	}

	return 0;
}
