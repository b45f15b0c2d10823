/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a text stands on a line */
#ifndef SCREEN_ALIGN_H
#define SCREEN_ALIGN_H

#include "display/display.h"

/* The cells that the row at `text` takes, if it starts at the left. Steps to the row's end. */
int row_cells(const struct line *line, const char **text);
/* Pads a text of ROW_SIZE bytes, to stand left or on the line's marks whatever `align` is. */
void align_text(const struct display *display, const struct line *line, bool on_marks, char *text);

#endif
