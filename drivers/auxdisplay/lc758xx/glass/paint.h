/* SPDX-License-Identifier: GPL-2.0-only */
/* From the characters of a view to lit places, in a state that starts blank */

#ifndef LC758XX_GLASS_PAINT_H
#define LC758XX_GLASS_PAINT_H

#include <linux/map_to_14segment.h>
#include <linux/map_to_7segment.h>
#include <linux/types.h>

#include "glass/cursor.h"

extern const struct seg7_conversion_map lc758xx_seg7;
extern const struct seg14_conversion_map lc758xx_seg14;

int lc758xx_stroke_entry(unsigned int stroke, unsigned int segments);
bool lc758xx_digit_fill(const struct lc758xx_view *view, unsigned int index,
			struct lc758xx_cursor *at, unsigned long *picture);
void lc758xx_digit_places(const struct lc758xx_glass *glass, unsigned long *places);
void lc758xx_paint_digits(const struct lc758xx_view *view, struct lc758xx_state *state);

unsigned int lc758xx_pitch(const struct lc758xx_glass *glass);
void lc758xx_matrix_places(const struct lc758xx_glass *glass, unsigned long *places);
void lc758xx_paint_matrix(const struct lc758xx_view *view, struct lc758xx_state *state);
void lc758xx_paint_cells(const struct lc758xx_view *view, struct lc758xx_state *state);
void lc758xx_paint_bitmap(const struct lc758xx_glass *glass, const u8 *bitmap,
			  struct lc758xx_state *state);

#endif
