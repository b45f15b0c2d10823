// SPDX-License-Identifier: GPL-2.0-only
/* The codes of a chip that draws characters: those of its ROM, and the slots of its CGRAM */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/errno.h>

#include "chip/cgram.h"
#include "chip/state.h"

/* Only these codes are taken to be ASCII in a standard ROM. Any other shape is -ENOENT. */
int lc758xx_rom_code(u64 shape, bool custom_rom)
{
	int code = shape ? FIELD_GET(LC758XX_SHAPE_ASCII, shape) : ' ';

	if (shape & LC758XX_SHAPE_ROM)
		return FIELD_GET(LC758XX_SHAPE_ROM, shape);

	if (custom_rom || shape & LC758XX_SHAPE_NEAR || code < ' ' || code > '}' ||
	    code == '$' || code == '\\' || code == '`')
		return -ENOENT;

	return code;
}

int lc758xx_cgram_find(const struct lc758xx_cgram *cgram, u64 dots)
{
	for (unsigned int slot = 0; slot < LC758XX_MAX_SLOTS; slot++)
		if (cgram->used & BIT(slot) && cgram->dots[slot] == dots)
			return slot;

	return -ENOENT;
}

void lc758xx_cgram_set(struct lc758xx_cgram *cgram, unsigned int slot, u64 dots)
{
	cgram->dots[slot] = dots;
	cgram->used |= BIT(slot);
	cgram->due |= BIT(slot);
}

/* Take a slot out of @free, if there is one. They go in rotation, so shapes stay for long. */
bool lc758xx_cgram_take(struct lc758xx_cgram *cgram, u16 *free, u64 dots)
{
	unsigned int slot;

	if (!*free)
		return false;

	do {
		slot = cgram->next++ % LC758XX_MAX_SLOTS;
	} while (!(*free & BIT(slot)));

	*free &= ~BIT(slot);
	lc758xx_cgram_set(cgram, slot, dots);

	return true;
}

/* The next slot to send, while any is due */
unsigned int lc758xx_cgram_pop(struct lc758xx_cgram *cgram)
{
	unsigned int slot = __ffs(cgram->due);

	cgram->due &= ~BIT(slot);

	return slot;
}
