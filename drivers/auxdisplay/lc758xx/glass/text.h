/* SPDX-License-Identifier: GPL-2.0-only */
/* Text as users write it, and the characters and shapes that it stands for */

#ifndef LC758XX_TEXT_H
#define LC758XX_TEXT_H

#include <linux/types.h>

#include "glass/font.h"
#include "glass/glass.h"
#include "glass/spelling.h"

#define LC758XX_TEXT_MAX	1024
#define LC758XX_DEGREE		0xb0
/* So many bytes can be spelt in so many characters. */
#define LC758XX_TEXT_ROOM(len)	((len) * (LC758XX_SPELLING_SIZE - 1))

/**
 * struct lc758xx_text - a text, worked out for one kind of line
 * @chars: characters that the line has shapes for, with a newline between two rows
 * @count: of those
 * @len: of @bytes
 * @has_rows: more than one
 * @bytes: as it was written
 */
struct lc758xx_text {
	u16 *chars;
	u16 count;
	u16 len;
	bool has_rows;
	char bytes[LC758XX_TEXT_MAX];
};

bool lc758xx_text_is_utf16(const char *s, size_t len);
size_t lc758xx_text_trim(const char **s, size_t len);
size_t lc758xx_text_chomp(const char **s, size_t len);
bool lc758xx_text_set(struct lc758xx_text *text, const char *s, size_t len,
		      enum lc758xx_kind kind);

#endif
