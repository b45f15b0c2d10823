// SPDX-License-Identifier: GPL-2.0-only
/* From the bytes that users write to characters */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/nls.h>
#include <linux/string.h>

#include "glass/letters.h"
#include "glass/text.h"

#define LC758XX_MOST_MARKS	4
#define LC758XX_BOM		"\xef\xbb\xbf"

/* The bytes 0x80 to 0x9f. Above those, Windows-1252 has Unicode's numbers. */
static const u16 lc758xx_windows[] =
	L"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/* By its byte order mark */
bool lc758xx_text_is_utf16(const char *s, size_t len)
{
	return len >= 2 && (!memcmp(s, "\xff\xfe", 2) || !memcmp(s, "\xfe\xff", 2));
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_text_is_utf16);

/* Drop a byte order mark, and the CR that is left when a final LF has gone. */
size_t lc758xx_text_trim(const char **s, size_t len)
{
	size_t bom = strlen(LC758XX_BOM);

	if (len >= bom && !memcmp(*s, LC758XX_BOM, bom)) {
		*s += bom;
		len -= bom;
	}

	return len - (len && (*s)[len - 1] == '\r');
}

/* The same, for bytes that may still have that LF. */
size_t lc758xx_text_chomp(const char **s, size_t len)
{
	return lc758xx_text_trim(s, len - (len && (*s)[len - 1] == '\n'));
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_text_chomp);

static bool lc758xx_has_width(u32 c)
{
	switch (c) {
	/* Combining marks */
	case 0x0300 ... 0x036f:
	case 0x0483 ... 0x0489:
	case 0x1ab0 ... 0x1aff:
	case 0x1dc0 ... 0x1dff:
	case 0x20d0 ... 0x20ff:
	case 0x3099 ... 0x309a:
	case 0xfe20 ... 0xfe2f:
	/* The soft hyphen, joiners, direction marks, variation selectors and tags */
	case 0x00ad:
	case 0x061c:
	case 0x180b ... 0x180f:
	case 0x200b ... 0x200f:
	case 0x202a ... 0x202e:
	case 0x2060 ... 0x206f:
	case 0xfe00 ... 0xfe0f:
	case 0xfeff:
	case 0xe0000 ... 0xe01ef:
		return false;
	default:
		return true;
	}
}

/* Take the code at @byte. At the end of a row that is '\n', and @byte stays there. */
static u32 lc758xx_text_code(const struct lc758xx_text *text, u16 *byte)
{
	const u8 *s;
	unicode_t c;
	int len;

	if (*byte >= text->len || text->bytes[*byte] == '\n')
		return '\n';

	s = (const u8 *)text->bytes + *byte;
	len = utf8_to_utf32(s, text->len - *byte, &c);
	if (len < 0) {
		c = s[0] >= 0x80 && s[0] <= 0x9f ? lc758xx_windows[s[0] - 0x80] : s[0];
		len = 1;
	}

	*byte += len;
	if (c == '\r' && *byte < text->len && s[1] == '\n')
		return '\n';

	return lc758xx_letter_usual(c);
}

/* The same, with all that follows it and has no width. */
static u32 lc758xx_text_letter(const struct lc758xx_text *text, u16 *byte)
{
	u32 c;

	do {
		c = lc758xx_text_code(text, byte);
	} while (!lc758xx_has_width(c));

	for (u16 after = *byte, marks = 0; ; *byte = after) {
		u32 mark = lc758xx_text_code(text, &after);

		if (lc758xx_has_width(mark))
			return c;

		/* No letter has more, and a text may have hundreds. */
		if (marks++ < LC758XX_MOST_MARKS)
			c = lc758xx_letter_join(c, mark);
	}
}

static bool lc758xx_has_shape(u32 c, enum lc758xx_kind kind)
{
	if (kind == LC758XX_DIGITS)
		return (c >= ' ' && c <= '~') || c == LC758XX_DEGREE;

	return lc758xx_font_has(c, kind == LC758XX_CELLS);
}

static void lc758xx_text_decode(struct lc758xx_text *text, enum lc758xx_kind kind)
{
	u16 *out = text->chars;

	text->count = 0;

	for (u16 byte = 0; ; ) {
		u32 c = lc758xx_text_letter(text, &byte);
		u16 before = text->count ? out[text->count - 1] : 0, after = byte;
		char ascii[LC758XX_SPELLING_SIZE];

		if (c == '\n' && byte++ == text->len)
			return;

		if (c == '\n' || lc758xx_has_shape(c, kind)) {
			out[text->count++] = c;
			continue;
		}

		lc758xx_spell(c, before <= '~' ? before : 0, lc758xx_text_letter(text, &after),
			      ascii);
		for (const char *letter = ascii; *letter; letter++)
			out[text->count++] = *letter;
	}
}

/*
 * Returns whether the text changed. Its chars must have LC758XX_TEXT_ROOM().
 * Too long a text is cut between two characters.
 */
bool lc758xx_text_set(struct lc758xx_text *text, const char *s, size_t len,
		      enum lc758xx_kind kind)
{
	if (len > LC758XX_TEXT_MAX) {
		len = LC758XX_TEXT_MAX;
		while (len > LC758XX_TEXT_MAX - 3 && (s[len] & 0xc0) == 0x80)
			len--;
	}

	if (len == text->len && !memcmp(text->bytes, s, len))
		return false;

	memcpy(text->bytes, s, len);
	text->len = len;
	text->has_rows = memchr(s, '\n', len);
	lc758xx_text_decode(text, kind);

	return true;
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_text_set);
