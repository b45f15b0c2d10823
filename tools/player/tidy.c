// SPDX-License-Identifier: GPL-2.0-only
/* Each step works in place on the characters of a text, and none makes it longer. */

#include <stddef.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "base/utf8.h"
#include "tidy.h"

/* Enough to fill a row, however much entities shrink */
#define MAX_CODES	(8 * TEXT_MAX)
#define NO_BREAK_SPACE	0xa0
#define SHARP_S		0xdf

/* HTML's names for U+00A0 to U+00FF, and then for the characters of `more_entities` */
static const char entities[] =
	"nbsp;iexcl;cent;pound;curren;yen;brvbar;sect;uml;copy;ordf;laquo;not;shy;reg;macr;deg;"
	"plusmn;sup2;sup3;acute;micro;para;middot;cedil;sup1;ordm;raquo;frac14;frac12;frac34;"
	"iquest;Agrave;Aacute;Acirc;Atilde;Auml;Aring;AElig;Ccedil;Egrave;Eacute;Ecirc;Euml;Igrave;"
	"Iacute;Icirc;Iuml;ETH;Ntilde;Ograve;Oacute;Ocirc;Otilde;Ouml;times;Oslash;Ugrave;Uacute;"
	"Ucirc;Uuml;Yacute;THORN;szlig;agrave;aacute;acirc;atilde;auml;aring;aelig;ccedil;egrave;"
	"eacute;ecirc;euml;igrave;iacute;icirc;iuml;eth;ntilde;ograve;oacute;ocirc;otilde;ouml;"
	"divide;oslash;ugrave;uacute;ucirc;uuml;yacute;thorn;yuml;"
	"amp;lt;gt;quot;apos;ndash;mdash;lsquo;rsquo;sbquo;ldquo;rdquo;bdquo;hellip;bull;euro;"
	"trade;OElig;oelig;Scaron;scaron;Yuml;hearts;";
static const wchar_t more_entities[] = L"&<>\"'–—‘’‚“”„…•€™ŒœŠšŸ♥";

/* What Windows-1252 has for 0x80 to 0x9f */
static const wchar_t windows[32] = L"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

static wchar_t from_windows(wchar_t code)
{
	return code >= 0x80 && code < 0xa0 ? windows[code - 0x80] : code;
}

/* Bytes that are not UTF-8 are Windows-1252, as in the driver. */
static void decode(const char *text, wchar_t *codes)
{
	for (int i = 0; *text && i < MAX_CODES; i++) {
		unsigned char byte = *text;
		int code = utf8_next(&text);

		*codes++ = code < 0 ? from_windows(byte) : (wchar_t)code;
	}
	*codes = 0;
}

static void encode(const wchar_t *codes, char *out)
{
	*out = '\0';
	for (char *end = out; *codes && end - out < TEXT_MAX;)
		end = utf8_put(end, *codes++);
	cut_between_characters(out);
}

/* The character of the entity whose name is at `text`, or 0. `end` is set to its semicolon. */
static wchar_t entity_at(const wchar_t *text, const wchar_t **end)
{
	wchar_t index = 0;

	if (*text == '#') {
		bool hex = towlower(text[1]) == 'x';
		const wchar_t *digits = text + 1 + hex;
		long code = wcstol(digits, NULL, hex ? 16 : 10);

		*end = digits + wcsspn(digits, hex ? L"0123456789abcdefABCDEF" : L"0123456789");
		if (*end == digits || **end != ';' || code > 0x10ffff || code >> 11 == 0xd800 >> 11)
			return 0;
		return from_windows((wchar_t)code);
	}
	for (const char *name = entities; *name; name = strchr(name, ';') + 1, index++)
		for (int i = 0; text[i] == (unsigned char)name[i]; i++)
			if (name[i] == ';') {
				*end = text + i;
				index += NO_BREAK_SPACE;
				return index < 0x100 ? index : more_entities[index - 0x100];
			}
	return 0;
}

static void replace_entities(wchar_t *out)
{
	for (const wchar_t *in = out, *end; (*out = *in); in++, out++) {
		wchar_t code = *in == '&' ? entity_at(in + 1, &end) : 0;

		if (code) {
			*out = code;
			in = end;
		}
	}
}

/* Whether a capital and the sign after it are at home where they stand, as in "HYVÄ…" */
static bool ends_word(const wchar_t *codes, ptrdiff_t at)
{
	wint_t before = at ? codes[at - 1] : ' ', after = codes[at + 2];

	if (iswlower(before) || !wcschr(L"…’‘”“»«›–—™®°´·•†\xa0ŠŽ", codes[at + 1]))
		return false;
	/* "Ã" starts the misreading of most letters, as in "KÃ–LN". */
	return !iswalpha(after) || (iswupper(before) && (codes[at + 1] == L'’' ||
				    (codes[at] != L'Ã' && !iswlower(after))));
}

/* Letters of Europe and Vietnam, signs and emoji */
static bool is_usual(int code)
{
	return (code >= 0xa0 && code < 0x180) || (code >= 0x218 && code < 0x21c) ||
	       (code >= 0x400 && code < 0x480) || (code >= 0x1e00 && code < 0x3000) ||
	       code >= 0xf000;
}

/*
 * Undoes a reading of UTF-8 as Windows-1252 or Latin-1. "CAFÉ…" could be such a reading too, so
 * it takes a letter or sign that is usual by itself, or two in a row.
 */
static bool repair(wchar_t *codes)
{
	char bytes[MAX_CODES + 1] = "";
	bool likely = false, after_one = false;

	for (int i = 0; codes[i]; i++) {
		const wchar_t *found = wmemchr(windows, codes[i], ARRAY_SIZE(windows));

		if (!found && codes[i] > 0xff)
			return false;
		bytes[i] = (char)(found ? 0x80 + (wchar_t)(found - windows) : codes[i]);
	}
	for (const char *at = bytes; *at;) {
		ptrdiff_t start = at - bytes;
		int code = utf8_next(&at);

		if (code < 0)
			return false;
		likely |= after_one && code >= 0x80;
		likely |= is_usual(code) &&
			  (code < 0xc0 || code >= 0x800 || !ends_word(codes, start));
		after_one = code >= 0x80;
	}
	if (likely)
		decode(bytes, codes);
	return likely;
}

/* Emoji that the driver has no shape for, their joiners, and the codes of a user's own glyphs */
static bool is_dropped(wchar_t code)
{
	static const wchar_t ranges[][2] = {
		{ 0x200d, 0x200d }, { 0x20e3, 0x20e3 }, { 0x2194, 0x21aa }, { 0x231a, 0x23ff },
		{ 0x25aa, 0x25ab }, { 0x25c0, 0x25c0 }, { 0x25fb, 0x27bf }, { 0x2934, 0x2935 },
		{ 0x2b00, 0x2bff }, { 0xe000, 0xf8ff }, { 0xfe0e, 0xfe0f }, { 0x1f000, 0x1faff },
		{ 0xe0020, 0xe007f },
	};

	for (int i = 0; i < ARRAY_SIZE(ranges); i++)
		if (code >= ranges[i][0] && code <= ranges[i][1])
			return !wcschr(L"⏸♪♫♥❤★♭♯", code);
	return false;
}

/* A tab or a newline would take the rest to another line. */
static void clean(wchar_t *codes)
{
	wchar_t *out = codes;
	bool gap = true;

	for (const wchar_t *in = codes; *in; in++) {
		wchar_t code = from_windows(*in);

		if (code < ' ' || (code >= 0x7f && code <= NO_BREAK_SPACE))
			code = ' ';
		if (is_dropped(code)) {
			gap |= out > codes && out[-1] == ' ';
		} else if (code != ' ' || !gap) {
			*out++ = code;
			gap = false;
		}
	}
	while (out > codes && out[-1] == ' ')
		out--;
	*out = 0;
}

void tidy(const char *text, char *out)
{
	wchar_t codes[MAX_CODES + 1];

	decode(text, codes);
	while (repair(codes))
		continue;
	replace_entities(codes);
	clean(codes);
	encode(codes, out);
}

bool is_punctuation(const char *text)
{
	while (*text) {
		wint_t code = utf8_next(&text);

		if (!iswpunct(code) && !iswspace(code))
			return false;
	}
	return true;
}

void capitalise(char *text)
{
	wchar_t codes[MAX_CODES + 1], capitals[2 * ROW_SIZE], *out = capitals;

	decode(text, codes);
	for (const wchar_t *in = codes; *in; in++) {
		if (*in == SHARP_S)
			*out++ = 'S';
		*out++ = *in == SHARP_S ? 'S' : (wchar_t)towupper(*in);
	}
	*out = 0;
	encode(capitals, text);
}
