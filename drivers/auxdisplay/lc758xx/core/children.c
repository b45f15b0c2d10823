// SPDX-License-Identifier: GPL-2.0-only
/* Several chips on one CE: each child of an onnn,ccb node is a device on its transport */

#include <linux/bitmap.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/limits.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ccb/ccb.h"
#include "firmware-property.h"

static int ccb_check_addresses(struct device *dev)
{
	DECLARE_BITMAP(taken, U8_MAX + 1) = { };

	device_for_each_child_node_scoped(dev, child) {
		u32 address = U32_MAX;
		int ret;

		ret = lc758xx_read_range(dev, child, "reg", 0, U8_MAX, &address);
		if (ret)
			return ret;
		if (address == U32_MAX)
			return lc758xx_refuse(dev, child, "reg",
					      "is missing, and must be the chip's address");
		if (__test_and_set_bit(address, taken))
			return lc758xx_refuse(dev, child, "reg",
					      "%#x is taken, and each chip on a CE needs its own",
					      address);
	}

	return 0;
}

static void ccb_remove_chip(void *pdev)
{
	platform_device_unregister(pdev);
}

int lc758xx_ccb_share(struct device *dev, struct ccb *ccb)
{
	int ret = ccb_check_addresses(dev);

	if (ret)
		return ret;

	device_for_each_child_node_scoped(dev, child) {
		const struct platform_device_info info = {
			.parent = dev,
			.fwnode = child,
			.name = "lc758xx",
			.id = PLATFORM_DEVID_AUTO,
			.data = &ccb,
			.size_data = sizeof(ccb),
		};
		struct platform_device *pdev = platform_device_register_full(&info);

		ret = PTR_ERR_OR_ZERO(pdev) ?: devm_add_action_or_reset(dev, ccb_remove_chip, pdev);
		if (ret)
			return dev_err_probe(dev, ret, "%pfw: cannot add the chip\n", child);
	}

	return 0;
}

/* The transport of a child, or NULL for any other device. An unknown chip's @address is 0. */
struct ccb *lc758xx_ccb_shared(struct device *dev, u8 address)
{
	struct ccb **ccb = dev_get_platdata(dev);
	u32 reg = 0;

	if (!ccb)
		return NULL;

	if (!address)
		return ERR_PTR(lc758xx_refuse(dev, dev_fwnode(dev), "compatible",
					      "names no chip that the driver knows"));

	if (device_property_read_u32(dev, "reg", &reg) || reg != address)
		return ERR_PTR(lc758xx_refuse(dev, dev_fwnode(dev), "reg",
					      "%#x is not this chip's address, %#x", reg, address));

	return *ccb;
}
