// SPDX-License-Identifier: GPL-2.0-only
/* UTF-8, whatever the locale */

#include <string.h>

#include "utf8.h"

int utf8_next(const char **text)
{
	static const int least[] = { 0, 0x80, 0x800, 0x10000 };
	const unsigned char *bytes = (const unsigned char *)(*text)++;
	int more = (bytes[0] >= 0xc0) + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
	int code = bytes[0] & 0x7f >> more;

	if (!more)
		return bytes[0] < 0x80 ? code : -1;
	for (int i = 1; i <= more; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return -1;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code < 0xe000))
		return -1;
	*text += more;
	return code;
}

char *utf8_put(char *out, int code)
{
	int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	*out++ = (char)((more ? 0xff80 >> more : 0) | code >> 6 * more);
	while (more--)
		*out++ = (char)(0x80 | (code >> 6 * more & 0x3f));
	*out = '\0';
	return out;
}

char *skip_byte_order_mark(char *text)
{
	return strncmp(text, "\ufeff", 3) != 0 ? text : text + 3;
}

int utf8_count(const char *text)
{
	int count = 0;

	for (; *text; count++)
		utf8_next(&text);
	return count;
}

char *make_printable(char *text)
{
	for (const char *next = text; *next;) {
		char *start = text + (next - text);
		int code = utf8_next(&next);

		if (code < ' ' || (code >= 0x7f && code < 0xa0))
			memset(start, '?', next - start);
	}
	return text;
}
