/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder of the LC75710, LC75711 and LC75712, and what it remembers */

#ifndef LC758XX_CHIP_LC7571X_H
#define LC758XX_CHIP_LC7571X_H

#include <linux/types.h>

#include "chip/cgram.h"
#include "chip/chip.h"

#define LC7571X_DCRAM		64
#define LC7571X_GRIDS		16
#define LC7571X_ANODES		8
/* The pins that grids and extra anodes have between them */
#define LC7571X_PINS		19
#define LC7571X_MAX_BRIGHTNESS	240

/* Each u32 is the instruction that last set that thing, or 0 if it must be sent. */
struct lc7571x_memory {
	struct lc758xx_cgram cgram;
	u32 dcram[LC7571X_DCRAM];
	u32 adram[LC7571X_GRIDS];
	u32 blink;
	u32 ac;
	u32 grids;
	u32 intensity;
	u32 on_off;
	/* The tube is known to be off. */
	bool dark;
};

lc758xx_encoder lc758xx_encode_lc7571x;

#endif
