/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MODEL_FONT_H
#define MODEL_FONT_H

#include <stdbool.h>
#include <stdint.h>

#define GLYPH_ROWS	9

/* Whether a character ROM is taken to have the ASCII character of this code */
bool font_is_ascii(int code);
/* A stand-in for a character ROM: GLYPH_ROWS rows, top first, 0x10 leftmost */
void font_shape(int code, uint8_t *rows);

#endif
