/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder of the LC75810, and what it remembers */

#ifndef LC758XX_CHIP_LC75810_H
#define LC758XX_CHIP_LC75810_H

#include <linux/types.h>

#include "chip/cgram.h"
#include "chip/chip.h"

#define LC75810_DCRAM		64
#define LC75810_CGRAM		16
#define LC75810_ALATCH_BYTES	10
/* For the oscillator to start. The datasheet gives no time; this is 300 slow cycles. */
#define LC75810_START_US	2000

enum lc75810_register {
	LC75810_TECHNIQUE,
	LC75810_ON_OFF,
	LC75810_ORIGIN,
	LC75810_CONTRAST,
	LC75810_REGISTERS
};

/* A bit in a @due mask is something to send even though it has not changed. */
struct lc75810_memory {
	struct lc758xx_cgram cgram;
	u64 dcram_due;
	u32 registers[LC75810_REGISTERS];
	u8 dcram[LC75810_DCRAM];
	u8 alatch[LC75810_ALATCH_BYTES];
	u8 registers_due;
	bool alatch_due;
};

lc758xx_encoder lc758xx_encode_lc75810;

#endif
