/* SPDX-License-Identifier: GPL-2.0-only */
/* The chips that the driver knows */

#ifndef LC758XX_CHIP_TABLE_H
#define LC758XX_CHIP_TABLE_H

#include <linux/mod_devicetable.h>

struct fwnode_handle;
struct lc758xx_chip;

/* Their match data is a struct lc758xx_chip. That of onnn,ccb has no address. */
extern const struct of_device_id lc758xx_of_ids[];
extern const struct platform_device_id lc758xx_platform_ids[];
extern const struct spi_device_id lc758xx_spi_ids[];

const struct lc758xx_chip *lc758xx_node_chip(const struct fwnode_handle *node);

#endif
