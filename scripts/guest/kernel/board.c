// SPDX-License-Identifier: GPL-2.0-only
/* An LC75823 as a board file adds one: by name, with no firmware node */

#include <linux/err.h>
#include <linux/gpio/machine.h>
#include <linux/module.h>
#include <linux/platform_device.h>

static struct gpiod_lookup_table pins = {
	.dev_id = "lc75823",
	.table = {
		GPIO_LOOKUP("pinctrl-bcm2835", 25, "ce", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP("pinctrl-bcm2835", 21, "cl", GPIO_ACTIVE_HIGH),
		GPIO_LOOKUP("pinctrl-bcm2835", 20, "di", GPIO_ACTIVE_HIGH),
		{ }
	},
};

static int __init board_init(void)
{
	gpiod_add_lookup_table(&pins);

	return PTR_ERR_OR_ZERO(platform_device_register_simple("lc75823", PLATFORM_DEVID_NONE,
							       NULL, 0));
}
module_init(board_init);

MODULE_DESCRIPTION("A display with no device tree, for the lc758xx tests");
MODULE_LICENSE("GPL");
