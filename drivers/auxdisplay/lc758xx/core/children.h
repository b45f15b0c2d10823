/* SPDX-License-Identifier: GPL-2.0-only */
/* Child nodes that are devices: the chips of an onnn,ccb node, and the lamps of a display */

#ifndef LC758XX_CORE_CHILDREN_H
#define LC758XX_CORE_CHILDREN_H

struct ccb;
struct device;

int lc758xx_ccb_share(struct device *dev, struct ccb *ccb);
struct ccb *lc758xx_ccb_shared(struct device *dev);
int devm_lc758xx_add_lamps(struct device *dev);

#endif
