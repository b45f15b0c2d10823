/* SPDX-License-Identifier: GPL-2.0-only */
/* Whole files, read and written at once */
#ifndef BASE_REPLACE_H
#define BASE_REPLACE_H

#include "command.h"

/* False, with errno set, on failure. The caller frees the bytes either way. */
bool read_all(FILE *file, struct text *text);
bool read_file(const char *name, struct text *text);
bool file_is(const char *name, const struct text *text);
/*
 * Replaces a file in one step. With `keep`, other contents that it had are copied to NAME~ first,
 * and all is on the disk when it returns. False when it has reported an error.
 */
bool replace_file(const char *name, const struct text *text, bool keep);

#endif
