/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

/* Steps over one character and returns it. A byte that is not UTF-8 gives -1. */
int utf8_next(const char **text);
/* Writes a character and a NUL, and returns where the NUL is. */
char *utf8_put(char *out, int code);
int utf8_count(const char *text);
char *skip_byte_order_mark(char *text);
/* Replaces with '?' what a terminal would act on, and bytes that are not UTF-8. */
char *make_printable(char *text);

#endif
