/* SPDX-License-Identifier: GPL-2.0-only */
/* ASCII for the characters that a line has no shape for */

#ifndef LC758XX_SPELLING_H
#define LC758XX_SPELLING_H

#include <linux/types.h>

/* The longest spelling, and its NUL */
#define LC758XX_SPELLING_SIZE	5
/* The blank in 9 1/2, which never stands for a colon */
#define LC758XX_FIXED_BLANK	0xa0

void lc758xx_spell(u32 c, char before, u32 after, char ascii[LC758XX_SPELLING_SIZE]);

#endif
