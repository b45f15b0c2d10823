/* SPDX-License-Identifier: GPL-2.0-only */
/* The format strings of mpc(1) */
#ifndef PLAYER_FORMAT_H
#define PLAYER_FORMAT_H

#include "screen/page.h"

#define TITLE_SIZE	4096

/* Puts a name's value, which may be empty, in ROW_SIZE bytes. False if there is no such name. */
typedef bool format_value(const void *context, const char *name, char *value);

/* What does not fit TITLE_SIZE bytes is left out. */
void format_expand(const char *format, format_value *value_of, const void *context, char *out);

#endif
