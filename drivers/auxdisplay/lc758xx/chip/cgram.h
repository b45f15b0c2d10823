/* SPDX-License-Identifier: GPL-2.0-only */
/* The codes of a chip that draws characters: those of its ROM, and the slots of its CGRAM */

#ifndef LC758XX_CHIP_CGRAM_H
#define LC758XX_CHIP_CGRAM_H

#include <linux/types.h>

#define LC758XX_MAX_SLOTS	16

/**
 * struct lc758xx_cgram - the user characters. The code of each is its slot
 * @dots: the shape in each slot
 * @used: the slots that have one
 * @due: those that must be sent
 * @next: where the search for a free slot starts
 */
struct lc758xx_cgram {
	u64 dots[LC758XX_MAX_SLOTS];
	u16 used;
	u16 due;
	u8 next;
};

int lc758xx_rom_code(u64 shape, bool custom_rom);
int lc758xx_cgram_find(const struct lc758xx_cgram *cgram, u64 dots);
void lc758xx_cgram_set(struct lc758xx_cgram *cgram, unsigned int slot, u64 dots);
bool lc758xx_cgram_take(struct lc758xx_cgram *cgram, u16 *free, u64 dots);
unsigned int lc758xx_cgram_pop(struct lc758xx_cgram *cgram);

#endif
