// SPDX-License-Identifier: GPL-2.0-only
/* The chips, and the ID tables that lead to them */

#include <kunit/visibility.h>
#include <linux/array_size.h>
#include <linux/bits.h>
#include <linux/export.h>
#include <linux/module.h>
#include <linux/property.h>
#include <linux/string.h>

#include "chip/lc7571x.h"
#include "chip/lc75810.h"
#include "chip/segments.h"
#include "chip/table.h"

#define LC758XX_MAX_COMPATIBLES	8

#define CONTROL(...)	((const u8[]){ __VA_ARGS__, LC758XX_END })

static const struct lc758xx_contrast lc758xx_contrast_11 = {
	.max = 11, .max_ct = 10, .percent = 64, .step = 3, .vlcd_mv = 7000, .vlcd0_mv = 4500,
};

static const struct lc758xx_contrast lc758xx_contrast_7 = {
	.max = 6, .max_ct = 6, .percent = 70, .step = 5, .vlcd_mv = 4000,
};

/* S0 and S1 are both BU: that is the sleep from which every key row wakes. */
static const u8 lc758xx_key_chip_control[] = {
	LC758XX_BU, LC758XX_BU, LC758XX_K0, LC758XX_K1, LC758XX_PORTS_2, LC758XX_PORTS_1,
	LC758XX_SC, LC758XX_HALF_BIAS, LC758XX_END
};

/* They differ only in parts of their ROMs that the driver does not rely on. */
#define LC7571X										\
	.encode = lc758xx_encode_lc7571x,						\
	.address = 0x67,								\
	.flags = LC758XX_CHARACTERS | LC758XX_TUBE | LC758XX_HAS_RES,			\
	.port_counts = BIT(0),								\
	.interval_ns = 500,								\
	.duties = { { .coms = LC7571X_ANODES, .pins = LC7571X_GRIDS } }

static const struct lc758xx_chip lc75710 = { .name = "lc75710", LC7571X };
static const struct lc758xx_chip lc75711 = { .name = "lc75711", LC7571X };
static const struct lc758xx_chip lc75712 = { .name = "lc75712", LC7571X };

static const struct lc758xx_chip lc75808 = {
	.name = "lc75808",
	.encode = lc758xx_encode_segments,
	.address = 0x42,
	.key_address = 0x43,
	.flags = LC758XX_OWN_PORTS | LC758XX_HAS_INH,
	.port_counts = GENMASK(4, 0),
	.contrast = &lc758xx_contrast_11,
	.dd_bits = 3,
	.control_frame = 4,
	/* The ones are KC1 to KC6. */
	.control = CONTROL(LC758XX_ONE, LC758XX_ONE, LC758XX_ONE, LC758XX_ONE, LC758XX_ONE,
			   LC758XX_ONE, LC758XX_PC1, LC758XX_PC2, LC758XX_PC3, LC758XX_PC4,
			   LC758XX_CT0, LC758XX_CT1, LC758XX_CT2, LC758XX_CT3, LC758XX_CTC,
			   LC758XX_SC, LC758XX_BU, LC758XX_DT1, LC758XX_DT2,
			   LC758XX_ZERO, LC758XX_ZERO),
	.duties = {
		{ .coms = 8, .pins = 60, .frames = { [0 ... 3] = { 120, 5 } } },
	},
};

static const struct lc758xx_chip lc75810 = {
	.name = "lc75810",
	.encode = lc758xx_encode_lc75810,
	.address = 0x4e,
	.flags = LC758XX_CHARACTERS | LC758XX_HAS_FC | LC758XX_HAS_RES,
	.port_counts = BIT(0),
	.contrast = &lc758xx_contrast_11,
	.duties = {
		{ .coms = 8, .pins = 80, .dt = 0 },
		{ .coms = 9, .pins = 79, .dt = 1 },
		{ .coms = 10, .pins = 78, .dt = 2 },
	},
};

static const struct lc758xx_chip lc75823 = {
	.name = "lc75823",
	.encode = lc758xx_encode_segments,
	.address = 0x41,
	.flags = LC758XX_COMS_DESCEND | LC758XX_HAS_BIAS | LC758XX_HAS_INH,
	.port_counts = BIT(0),
	.control = CONTROL(LC758XX_THIRD_BIAS, LC758XX_SC, LC758XX_BU, LC758XX_ZERO),
	.duties = {
		{ .coms = 3, .pins = 52, .frames = { { 156, 0 } } },
	},
};

static const struct lc758xx_chip lc75824 = {
	.name = "lc75824",
	.encode = lc758xx_encode_segments,
	.address = 0x41,
	.flags = LC758XX_SHORT_PICTURES | LC758XX_HAS_BIAS | LC758XX_HAS_INH,
	.port_counts = GENMASK(12, 0),
	.dd_bits = 2,
	/* The zero is CU. */
	.control = CONTROL(LC758XX_ZERO, LC758XX_PORTS_8, LC758XX_PORTS_4, LC758XX_PORTS_2,
			   LC758XX_PORTS_1, LC758XX_HALF_BIAS, LC758XX_SC, LC758XX_BU),
	.duties = {
		{ .coms = 4, .pins = 51,
		  .frames = { { 52, 2 }, { 52, 10 }, { 52, 10 }, { 48, 14 } } },
	},
};

static const struct lc758xx_chip lc75826 = {
	.name = "lc75826",
	.encode = lc758xx_encode_segments,
	.address = 0x41,
	.flags = LC758XX_SHORT_PICTURES | LC758XX_HAS_BIAS | LC758XX_HAS_INH,
	.port_counts = GENMASK(8, 0),
	.dd_bits = 2,
	/* The one is DN, and the zeros are FC0 to FC2 and OC. */
	.control = CONTROL(LC758XX_PORTS_8, LC758XX_PORTS_4, LC758XX_PORTS_2, LC758XX_PORTS_1,
			   LC758XX_HALF_BIAS, LC758XX_ONE, LC758XX_ZERO, LC758XX_ZERO,
			   LC758XX_ZERO, LC758XX_ZERO, LC758XX_SC, LC758XX_BU),
	.duties = {
		{ .coms = 4, .pins = 52,
		  .frames = { { 52, 6 }, { 52, 18 }, { 48, 22 }, { 56, 14 } } },
	},
};

static const struct lc758xx_chip lc75844 = {
	.name = "lc75844",
	.encode = lc758xx_encode_segments,
	.address = 0x44,
	.flags = LC758XX_SHORT_PICTURES | LC758XX_HAS_BIAS | LC758XX_HAS_INH,
	.port_counts = GENMASK(4, 0),
	.dd_bits = 1,
	.control = CONTROL(LC758XX_PORTS_4, LC758XX_PORTS_2, LC758XX_PORTS_1,
			   LC758XX_HALF_BIAS, LC758XX_SC, LC758XX_BU),
	.duties = {
		{ .coms = 4, .pins = 22, .frames = { { 44, 5 }, { 44, 11 } } },
	},
};

static const struct lc758xx_chip lc75847 = {
	.name = "lc75847",
	.encode = lc758xx_encode_segments,
	.address = 0x85,
	.flags = LC758XX_SHORT_PICTURES | LC758XX_HAS_BIAS | LC758XX_HAS_FC | LC758XX_HAS_INH,
	.port_counts = GENMASK(8, 0),
	.contrast = &lc758xx_contrast_7,
	.dd_bits = 2,
	.control = CONTROL(LC758XX_PORTS_8, LC758XX_PORTS_4, LC758XX_PORTS_2, LC758XX_PORTS_1,
			   LC758XX_CT0, LC758XX_CT1, LC758XX_CT2, LC758XX_HALF_BIAS, LC758XX_DT1,
			   LC758XX_FC, LC758XX_SC, LC758XX_BU),
	.duties = {
		{ .coms = 4, .pins = 105, .dt = 0,
		  .frames = { { 108, 6 }, { 104, 22 }, { 104, 22 }, { 104, 22 } } },
		{ .coms = 3, .pins = 106, .dt = 1,
		  .frames = { { 108, 6 }, { 105, 21 }, { 105, 21 } } },
	},
};

static const struct lc758xx_chip lc75848 = {
	.name = "lc75848",
	.encode = lc758xx_encode_segments,
	.address = 0x83,
	.flags = LC758XX_OWN_LATCHES | LC758XX_OWN_PORTS | LC758XX_HAS_FC | LC758XX_HAS_INH,
	.port_counts = GENMASK(4, 0),
	.contrast = &lc758xx_contrast_11,
	.dd_bits = 3,
	.control_frame = 7,
	.control = CONTROL(LC758XX_PC1, LC758XX_PC2, LC758XX_PC3, LC758XX_PC4,
			   LC758XX_CT0, LC758XX_CT1, LC758XX_CT2, LC758XX_CT3, LC758XX_CTC,
			   LC758XX_SC, LC758XX_BU, LC758XX_FC, LC758XX_DT1, LC758XX_DT2,
			   LC758XX_ZERO, LC758XX_ZERO, LC758XX_ZERO, LC758XX_ZERO,
			   LC758XX_ZERO, LC758XX_ZERO, LC758XX_ZERO),
	.duties = {
		{ .coms = 8, .pins = 95, .dt = 0, .frames = { [0 ... 5] = { 120, 5 }, { 40, 5 } } },
		{ .coms = 9, .pins = 94, .dt = 1, .frames = { [0 ... 5] = { 135, 6 }, { 36, 1 } } },
		{ .coms = 10, .pins = 93, .dt = 2,
		  .frames = { [0 ... 5] = { 150, 7 }, { 30, 7 } } },
	},
};

static const struct lc758xx_chip lc75853 = {
	.name = "lc75853",
	.encode = lc758xx_encode_segments,
	.address = 0x42,
	.key_address = 0x43,
	.flags = LC758XX_KEY_PINS | LC758XX_HAS_BIAS,
	.port_counts = BIT(0) | GENMASK(4, 2),
	.dd_bits = 2,
	.control = lc758xx_key_chip_control,
	.duties = {
		{ .coms = 3, .pins = 42, .frames = { { 42, 4 }, { 42, 12 }, { 42, 12 } } },
	},
};

static const struct lc758xx_chip lc75854 = {
	.name = "lc75854",
	.encode = lc758xx_encode_segments,
	.address = 0x42,
	.key_address = 0x43,
	.flags = LC758XX_KEY_PINS | LC758XX_HAS_BIAS,
	.port_counts = BIT(0) | GENMASK(4, 2),
	.dd_bits = 2,
	.control = lc758xx_key_chip_control,
	.duties = {
		{ .coms = 4, .pins = 41, .frames = { { 44, 2 }, [1 ... 3] = { 40, 14 } } },
	},
};

static const struct lc758xx_chip lc75874 = {
	.name = "lc75874",
	.encode = lc758xx_encode_segments,
	.address = 0x45,
	.flags = LC758XX_SHORT_PICTURES | LC758XX_HAS_BIAS | LC758XX_HAS_INH,
	.port_counts = GENMASK(8, 0),
	.dd_bits = 2,
	.control = CONTROL(LC758XX_PORTS_8, LC758XX_PORTS_4, LC758XX_PORTS_2, LC758XX_PORTS_1,
			   LC758XX_HALF_BIAS, LC758XX_SC, LC758XX_BU),
	.duties = {
		{ .coms = 4, .pins = 66,
		  .frames = { { 68, 3 }, { 68, 10 }, { 64, 14 }, { 64, 14 } } },
	},
};

static const struct lc758xx_chip lc75878 = {
	.name = "lc75878",
	.encode = lc758xx_encode_segments,
	.address = 0x4b,
	.flags = LC758XX_OWN_LATCHES | LC758XX_OWN_PORTS | LC758XX_HAS_INH,
	.port_counts = GENMASK(4, 0),
	.contrast = &lc758xx_contrast_11,
	.dd_bits = 3,
	.control_frame = 5,
	.control = CONTROL(LC758XX_PC1, LC758XX_PC2, LC758XX_PC3, LC758XX_PC4,
			   LC758XX_CT0, LC758XX_CT1, LC758XX_CT2, LC758XX_CT3, LC758XX_CTC,
			   LC758XX_SC, LC758XX_BU, LC758XX_DT1, LC758XX_DT2),
	.duties = {
		{ .coms = 8, .pins = 75, .dt = 0, .frames = { [0 ... 4] = { 120, 5 } } },
		{ .coms = 9, .pins = 74, .dt = 1,
		  .frames = { [0 ... 3] = { 135, 6 }, { 126, 15 } } },
		{ .coms = 10, .pins = 73, .dt = 2,
		  .frames = { [0 ... 3] = { 150, 7 }, { 130, 27 } } },
	},
};

static const struct lc758xx_chip lc75883 = {
	.name = "lc75883",
	.encode = lc758xx_encode_segments,
	.address = 0x42,
	.key_address = 0x43,
	.flags = LC758XX_KEY_PINS | LC758XX_HAS_BIAS | LC758XX_HAS_RES,
	.port_counts = BIT(0) | GENMASK(4, 2),
	.dd_bits = 2,
	.control = lc758xx_key_chip_control,
	.duties = {
		{ .coms = 3, .pins = 57, .frames = { { 57, 5 }, { 57, 13 }, { 57, 13 } } },
	},
};

/* Not a chip, but the wires that several share */
static const struct lc758xx_chip ccb = { };

#define LC758XX_IDS(...) {									\
	ID(lc75808), ID(lc75810), ID(lc75823), ID(lc75824), ID(lc75826), ID(lc75844),		\
	ID(lc75847), ID(lc75848), ID(lc75853), ID(lc75854), ID(lc75874), ID(lc75878),		\
	ID(lc75883), ID(lc75710), ID(lc75711), ID(lc75712), __VA_ARGS__, { }			\
}

#define ID(chip)	{ .compatible = "onnn," #chip, .data = &(chip) }

const struct of_device_id lc758xx_of_ids[] = LC758XX_IDS(ID(ccb));
MODULE_DEVICE_TABLE(of, lc758xx_of_ids);

#undef ID
#define ID(chip)	{ .name = #chip, .driver_data = (kernel_ulong_t)&(chip) }

/* A device with the driver's own name leaves the choice to its node. */
const struct platform_device_id lc758xx_platform_ids[] = LC758XX_IDS({ .name = "lc758xx" });
MODULE_DEVICE_TABLE(platform, lc758xx_platform_ids);

/* The SPI core loads modules by a node's first compatible alone, so the clone has its own entry. */
const struct spi_device_id lc758xx_spi_ids[] =
	LC758XX_IDS(ID(ccb), { .name = "sc75823", .driver_data = (kernel_ulong_t)&lc75823 });
MODULE_DEVICE_TABLE(spi, lc758xx_spi_ids);
EXPORT_SYMBOL_IF_KUNIT(lc758xx_spi_ids);

/* The first of a node's compatibles that is known, for nodes that no bus has matched. */
const struct lc758xx_chip *lc758xx_node_chip(const struct fwnode_handle *node)
{
	const char *names[LC758XX_MAX_COMPATIBLES];
	int count = fwnode_property_read_string_array(node, "compatible", names, ARRAY_SIZE(names));

	for (int i = 0; i < count; i++)
		for (const struct of_device_id *id = lc758xx_of_ids; id->data; id++)
			if (!strcasecmp(id->compatible, names[i]))
				return id->data;

	return NULL;
}
