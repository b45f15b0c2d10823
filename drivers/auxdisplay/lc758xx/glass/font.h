/* SPDX-License-Identifier: GPL-2.0-only */
/* The shapes of characters on dots */

#ifndef LC758XX_FONT_H
#define LC758XX_FONT_H

#include <linux/types.h>

#define LC758XX_FIRST_GLYPH	0xe000
#define LC758XX_GLYPHS		16
/* Added to a code of a chip's ROM, this is the character that stands for it. */
#define LC758XX_ROM_CHARACTERS	0xe100

bool lc758xx_font_has(u32 c, bool rom);
u64 lc758xx_font_shape(u32 c, const u64 *glyphs);
u64 lc758xx_shape_from_rows(const u8 *rows, unsigned int count);
u8 lc758xx_shape_row(u64 shape, unsigned int y);

#endif
