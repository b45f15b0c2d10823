/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIST_JSON_H
#define LIST_JSON_H

#include "display/display.h"

/* Prints one object, without a newline. `settings` are the files to read, and end with NULL. */
void print_json(FILE *out, const struct display *display, const struct glass *glass,
		const char *const *settings);

#endif
