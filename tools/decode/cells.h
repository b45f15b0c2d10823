/* SPDX-License-Identifier: GPL-2.0-only */
/* The cells of one line of a table */
#ifndef DECODE_CELLS_H
#define DECODE_CELLS_H

#include <stdbool.h>

#define MAX_COLUMNS	256
/* The comma is last, as it may be a decimal comma. */
#define SEPARATORS	";\t|,"

struct row {
	/* Empty cells at the end are not counted. */
	int count;
	char *cells[MAX_COLUMNS];
};

/* The cells are in the line, which is changed. */
void row_split(char *line, char separator, struct row *row);
bool is_comment(const char *line);

#endif
