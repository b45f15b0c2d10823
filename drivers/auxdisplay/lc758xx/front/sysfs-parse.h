/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Values as people type them: with spaces around them, CRLF or a byte order
 * mark, in any letter case. Wrong ones are -EINVAL or -ERANGE.
 */

#ifndef LC758XX_PARSE_H
#define LC758XX_PARSE_H

#include <linux/types.h>

int lc758xx_parse_number(const char *buf, size_t count, unsigned int max);
int lc758xx_parse_period(const char *buf, size_t count, unsigned int max);
int lc758xx_parse_fraction(const char *buf, size_t count, unsigned long denominators);
int lc758xx_parse_switch(const char *buf, size_t count);
int lc758xx_parse_word(const char *buf, size_t count, const char * const *words, size_t n);
int lc758xx_parse_segments(const char *buf, size_t count, unsigned long *lit, unsigned long *part,
			   unsigned int last);
int lc758xx_parse_shape(const char *buf, size_t count, u64 *shape);

#endif
