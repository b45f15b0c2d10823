// SPDX-License-Identifier: GPL-2.0-only
/* Child nodes that are devices: the chips of an onnn,ccb node, and the lamps of a display */

#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/fwnode.h>
#include <linux/limits.h>
#include <linux/platform_device.h>
#include <linux/property.h>

#include "ccb/ccb.h"
#include "chip/chip.h"
#include "chip/table.h"
#include "core/children.h"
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

static void lc758xx_remove_child(void *pdev)
{
	platform_device_unregister(pdev);
}

static int lc758xx_add_child(struct device *dev, struct fwnode_handle *node, const char *name)
{
	const struct platform_device_info info = {
		.parent = dev,
		.fwnode = node,
		.name = name,
		.id = PLATFORM_DEVID_AUTO,
	};
	struct platform_device *pdev = platform_device_register_full(&info);

	if (IS_ERR(pdev))
		return dev_err_probe(dev, PTR_ERR(pdev), "%pfw: cannot add the device\n", node);

	return devm_add_action_or_reset(dev, lc758xx_remove_child, pdev);
}

static int ccb_check_chip(struct device *dev, const struct fwnode_handle *node)
{
	const struct lc758xx_chip *chip = lc758xx_node_chip(node);
	u32 reg = 0;

	if (!chip || !chip->address)
		return lc758xx_refuse(dev, node, "compatible",
				      "names no chip that the driver knows");

	if (fwnode_property_read_u32(node, "reg", &reg) || reg != chip->address)
		return lc758xx_refuse(dev, node, "reg", "%#x is not this chip's address, %#x", reg,
				      chip->address);

	return 0;
}

/* Before the first chip starts, which may not be the slowest */
static void ccb_set_pace(struct device *dev, struct ccb *ccb)
{
	device_for_each_child_node_scoped(dev, child) {
		const struct lc758xx_chip *chip = lc758xx_node_chip(child);

		if (chip)
			lc758xx_ccb_slow_to(ccb, chip->interval_ns);
	}
}

/* There is nothing to undo. The children know their parent's transport by this function. */
static void ccb_unshare(struct device *dev, void *shared)
{
}

/* A child that is refused leaves the others working. */
int lc758xx_ccb_share(struct device *dev, struct ccb *ccb)
{
	struct ccb **shared;
	int ret;

	ret = ccb_check_addresses(dev);
	if (ret)
		return ret;

	shared = devres_alloc(ccb_unshare, sizeof(*shared), GFP_KERNEL);
	if (!shared)
		return -ENOMEM;

	ccb_set_pace(dev, ccb);
	*shared = ccb;
	devres_add(dev, shared);

	device_for_each_child_node_scoped(dev, child) {
		if (ccb_check_chip(dev, child))
			continue;

		ret = lc758xx_add_child(dev, child, "lc758xx");
		if (ret)
			return ret;
	}

	return 0;
}

/* The transport of such a child, or NULL for any other device */
struct ccb *lc758xx_ccb_shared(struct device *dev)
{
	struct ccb **shared = devres_find(dev->parent, ccb_unshare, NULL, NULL);

	return shared ? *shared : NULL;
}

/* A consumer elsewhere in the tree would keep the GPIOs of a display that has been unbound. */
int devm_lc758xx_add_lamps(struct device *dev)
{
	struct fwnode_handle *node __free(fwnode_handle) =
		device_get_named_child_node(dev, "lamps");

	if (!fwnode_device_is_available(node))
		return 0;

	/* They are bound before their supplier is, so the core must not try to link the two. */
	fwnode_set_flag(dev_fwnode(dev), FWNODE_FLAG_NEEDS_CHILD_BOUND_ON_ADD);

	return lc758xx_add_child(dev, node, "leds-gpio");
}
