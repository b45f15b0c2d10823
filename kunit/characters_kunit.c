// SPDX-License-Identifier: GPL-2.0-only
/* From bytes to characters, and from characters to shapes */

#include <kunit/test.h>
#include <linux/nls.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "chip/state.h"
#include "glass/cursor.h"

#define SHOWN_SIZE	512

#define GRAVE		"\xcc\x80"
#define ACUTE		"\xcc\x81"
#define CIRCUMFLEX	"\xcc\x82"
#define DIAERESIS	"\xcc\x88"

static int characters_init(struct kunit *test)
{
	struct lc758xx_text *text = kunit_kzalloc(test, sizeof(*text), GFP_KERNEL);

	if (!text)
		return -ENOMEM;

	test->priv = text;
	text->chars = kunit_kcalloc(test, LC758XX_TEXT_ROOM(LC758XX_TEXT_MAX), sizeof(*text->chars),
				    GFP_KERNEL);

	return text->chars ? 0 : -ENOMEM;
}

/* The first row as UTF-8, as such a line shows it. */
static char *shown(struct kunit *test, const char *bytes, enum lc758xx_kind kind, char *out)
{
	size_t len = lc758xx_text_chomp(&bytes, strlen(bytes));
	struct lc758xx_text *text = test->priv;

	lc758xx_text_set(text, "", 0, kind);
	lc758xx_text_set(text, bytes, len, kind);
	len = 0;
	for (unsigned int i = 0; !lc758xx_row_ends(text, i); i++) {
		KUNIT_ASSERT_LT(test, len, SHOWN_SIZE - 5);
		len += utf32_to_utf8(text->chars[i], (u8 *)out + len, 4);
	}
	out[len] = '\0';

	return out;
}

/* No @dots is the same as on digits. */
static const struct decode_case {
	const char *name;
	const char *bytes;
	const char *digits;
	const char *dots;
} decode_cases[] = {
	{ "BOM and CRLF", "\xef\xbb\xbfHi\r\n", "Hi" },
	{ "an inner CRLF ends the row", "a\r\nb", "a" },
	{ "Polish", "Zażółć", "Zazolc", "Zażółć" },
	{ "Czech", "Příliš", "Prilis", "Příliš" },
	{ "German", "Größe GRÖẞE", "Grosse GROSSE", "Größe GRÖẞE" },
	{ "ligatures", "Æ œ ĳ ﬁ ǅ", "AE oe ij fi Dz", "Æ œ ij fi Dz" },
	{ "Icelandic", "Þú með ÞÚ", "Thu med THU", "Þú með ÞÚ" },
	{ "Russian", "Утро Жук ещё дождь", "Utro Zhuk eshchyo dozhd'",
	  "Утро Жук ещё дождь" },
	{ "capitals", "ЖУК НОЧЬ ЁЖ, Я Щи", "ZHUK NOCH' YOZH, Ya Shchi",
	  "ЖУК НОЧЬ ЁЖ, Я Щи" },
	{ "Ukrainian", "Їх ґанок є", "Yikh ganok ye", "Їх ґанок є" },
	{ "Serbian", "Ђурђа љуби", "Djurdja ljubi", "Ђурђа љуби" },
	{ "Greek", "Καλημέρα Δ ψυχή", "Kalimera D psychi",
	  "Καλημέρα Δ ψυχή" },
	{ "Greek pairs", "ΟΥ αύριο οϋ", "OU avrio oy", "ΟΥ αύριο οϋ" },
	{ "polytonic Greek", "ἄνθρωπος ᾠδὴ", "anthropos odi",
	  "άνθρωπος ωδη" },
	{ "Vietnamese", "Việt ế", "Viet e" },
	{ "a letter and its mark", "e" ACUTE " и\xcc\x86", "e y", "é й" },
	{ "a letter and two marks", "ι" DIAERESIS ACUTE, "i", "ΐ" },
	{ "marks that make no letter", ACUTE "x" ACUTE "é" ACUTE "я" ACUTE, "xeya", "xéя" },
	{ "no width", "s\xc2\xadt\xe2\x80\x8bu\xe2\x80\x8fv\xe2\x80\xaew\xe2\x81\xa6x", "stuvwx" },
	{ "an inner BOM, a variation selector", "x\xef\xbb\xbfy\xef\xb8\x8fz", "xyz" },
	{ "blanks", "w\tx\xc2\xa0y\xe2\x80\x89z", "w x y z" },
	{ "apostrophes", "Can´t Can’t", "Can't Can't" },
	{ "quotes and dashes", "‘a’ “b” –—«", "'a' \"b\" --\"" },
	{ "signs", "wait… 2×3 ½ 9½ ™", "wait... 2x3 1/2 9\302\2401/2 TM" },
	{ "degrees and euros", "20° 5€", "20° 5EUR", "20° 5€" },
	{ "temperatures", "20℃ 68℉", "20°C 68°F" },
	{ "a player's keys",
	  "▶►⏸■ ←↑→↓", ">>||# <-^->v", "▶►⏸■ ←↑→↓" },
	{ "notes, hearts and stars", "♪♫ ♥❤\xef\xb8\x8f ★", "** <3<3 *",
	  "♪♫ ♥❤ ★" },
	{ "blocks", "▁▂▃▄▅▆▇█", "___===##", "▁▂▃▄▅▆▇█" },
	{ "Windows-1252", "\x8a\xe9\x92s \x80\x85\x9f", "Se's EUR...Y", "Šé's €...Ÿ" },
	{ "not even that", "\x81\x8d\x8f\x90\x9d", "?????" },
	{ "cut UTF-8", "a\xc3", "aA", "aÃ" },
	{ "overlong UTF-8", "\xc0\xaf", "A-", "À-" },
	{ "a surrogate", "\xed\xa0\x80", "i EUR", "í €" },
	{ "glyphs", "\xee\x80\x80\xee\x80\x8f", "??", "\xee\x80\x80\xee\x80\x8f" },
	{ "anything else", "日🎵\x01\x7f\xee\x80\x90\xee\x84\x90", "??????" },
};

KUNIT_ARRAY_PARAM_DESC(decode, decode_cases, name);

static void test_decode(struct kunit *test)
{
	const struct decode_case *c = test->param_value;
	char out[SHOWN_SIZE];

	KUNIT_EXPECT_STREQ(test, shown(test, c->bytes, LC758XX_DIGITS, out), c->digits);
	KUNIT_EXPECT_STREQ(test, shown(test, c->bytes, LC758XX_MATRIX, out), c->dots ?: c->digits);
}

static void test_the_range_of_rom_characters(struct kunit *test)
{
	char out[SHOWN_SIZE];

	/* U+E10F and U+E110; U+E1FF and U+E200 */
	KUNIT_EXPECT_STREQ(test, shown(test, "\xee\x84\x8f\xee\x84\x90", LC758XX_CELLS, out),
			   "?\xee\x84\x90");
	KUNIT_EXPECT_STREQ(test, shown(test, "\xee\x87\xbf\xee\x88\x80", LC758XX_CELLS, out),
			   "\xee\x87\xbf?");
}

static void test_utf16_is_known_by_its_mark(struct kunit *test)
{
	KUNIT_EXPECT_TRUE(test, lc758xx_text_is_utf16("\xff\xfeH\0", 4));
	KUNIT_EXPECT_TRUE(test, lc758xx_text_is_utf16("\xfe\xff", 2));
	KUNIT_EXPECT_FALSE(test, lc758xx_text_is_utf16("\xff\xfe", 1));
	KUNIT_EXPECT_FALSE(test, lc758xx_text_is_utf16("\xfe\xfe", 2));
}

static void test_long_text_is_cut_between_characters(struct kunit *test)
{
	char *bytes = kunit_kzalloc(test, 1030, GFP_KERNEL);
	struct lc758xx_text *text = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	memset(bytes, 'a', 1022);
	strscpy(bytes + 1022, "€", 8);
	lc758xx_text_set(text, bytes, 1025, LC758XX_DIGITS);

	KUNIT_EXPECT_EQ(test, text->len, 1022);
}

static void test_the_longest_spelling_has_room(struct kunit *test)
{
	char *bytes = kunit_kzalloc(test, LC758XX_TEXT_MAX, GFP_KERNEL);
	struct lc758xx_text *text = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, bytes);
	/* Per mille, in Windows-1252 */
	memset(bytes, 0x89, LC758XX_TEXT_MAX);
	lc758xx_text_set(text, bytes, LC758XX_TEXT_MAX, LC758XX_DIGITS);

	KUNIT_EXPECT_EQ(test, text->count, 4096);
	KUNIT_EXPECT_EQ(test, LC758XX_TEXT_ROOM(LC758XX_TEXT_MAX), 4096);
}

/* In any company, as a spelling can depend on its neighbours. */
static void test_composed_and_decomposed_agree(struct kunit *test)
{
	static const char * const forms[][2] = {
		{ "é", "e" ACUTE }, { "Ș", "S\xcc\xa6" }, { "ą", "a\xcc\xa8" },
		{ "Å", "A\xcc\x8a" },
		{ "ế", "e" CIRCUMFLEX ACUTE }, { "ệ", "e\xcc\xa3" CIRCUMFLEX },
		{ "ờ", "o\xcc\x9b" GRAVE }, { "Ǣ", "Æ\xcc\x84" }, { "Й", "И\xcc\x86" },
		{ "Ё", "Е" DIAERESIS }, { "ї", "і" DIAERESIS }, { "Ѓ", "Г" ACUTE },
		{ "ύ", "υ" ACUTE }, { "ϋ", "υ" DIAERESIS },
		{ "ΰ", "υ" DIAERESIS ACUTE }, { "Ὄ", "Ο\xcc\x93" ACUTE },
		{ "Ж", "Ж" }, { "ο", "ο" }, { " ", " " }, { "…", "…" },
	};
	char *out = kunit_kzalloc(test, 2 * SHOWN_SIZE, GFP_KERNEL);
	struct rnd_state random;

	KUNIT_ASSERT_NOT_NULL(test, out);
	prandom_seed_state(&random, 1);

	for (unsigned int round = 0; round < 300; round++) {
		enum lc758xx_kind kind = round % (LC758XX_CELLS + 1);
		char texts[2][64] = { };

		for (unsigned int n = 0; n < 8; n++) {
			unsigned int pick = prandom_u32_state(&random) % ARRAY_SIZE(forms);

			strlcat(texts[0], forms[pick][0], sizeof(texts[0]));
			strlcat(texts[1], forms[pick][1], sizeof(texts[1]));
		}

		KUNIT_ASSERT_STREQ(test, shown(test, texts[0], kind, out),
				   shown(test, texts[1], kind, out + SHOWN_SIZE));
	}
}

static u64 dots(u32 c)
{
	return lc758xx_font_shape(c, NULL) & LC758XX_SHAPE_DOTS;
}

static const struct shape_case {
	const char *name;
	u32 code;
	u8 rows[7];
} shape_cases[] = {
	{ "drawn whole: Ж", 0x0416, { 0x15, 0x15, 0x15, 0x0e, 0x15, 0x15, 0x15 } },
	{ "shared with H: Н", 0x041d, { 0x11, 0x11, 0x11, 0x1f, 0x11, 0x11, 0x11 } },
	{ "a mark above: ž", 0x017e, { 0x0a, 0x04, 0x1f, 0x02, 0x04, 0x08, 0x1f } },
	{ "on a short capital: Ě", 0x011a, { 0x0a, 0x04, 0x1f, 0x10, 0x1e, 0x10, 0x1f } },
	{ "on a capital with no short form: Ö", 0xd6, { 0x11, 0, 0x0e, 0x11, 0x11, 0x11, 0x0e } },
	{ "in place of the dot: ї", 0x0457, { 0x0a, 0x00, 0x0c, 0x04, 0x04, 0x04, 0x06 } },
	{ "a mark below: ș", 0x0219, { 0x00, 0x0f, 0x10, 0x0e, 0x01, 0x1e, 0x04 } },
	{ "below a capital: Ę", 0x0118, { 0x1f, 0x10, 0x1e, 0x10, 0x1f, 0x02, 0x03 } },
	{ "shared with ▶: ►", 0x25ba, { 0x10, 0x18, 0x1c, 0x1e, 0x1c, 0x18, 0x10 } },
	{ "half of seven rows: ▄", 0x2584, { 0x00, 0x00, 0x00, 0x15, 0x1f, 0x1f, 0x1f } },
};

KUNIT_ARRAY_PARAM_DESC(shape, shape_cases, name);

static void test_shape(struct kunit *test)
{
	const struct shape_case *c = test->param_value;

	KUNIT_EXPECT_EQ(test, dots(c->code), lc758xx_shape_from_rows(c->rows, 7));
}

#define SIGNS	L" 0123456789!\"#$%&'()*+,-./:;<=>?@[\\]^_`{|}~°"

static const struct alphabet_case {
	const char *name;
	const u16 *rows[8];
} alphabet_cases[] = {
	{ "Latin", {
		SIGNS,
		L"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
		L"ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝÞẞ",
		L"àáâãäåæçèéêëìíîïðñòóôõöøùúûüýþÿß",
		L"ĀāĂăĄąĆćĈĉĊċČčĎďĐđĒēĔĕĖėĘęĚě",
		L"ĜĝĞğĠġĢģĤĥĦħĨĩĪīĬĭĮįİıĴĵĶķĸĹĺĻļĽľĿŀŁłŃńŅņŇň",
		L"ŊŋŌōŎŏŐőŒœŔŕŖŗŘřŚśŜŝŞşŠšŢţŤťŦŧŨũŪūŬŭŮůŰűŲų",
		L"ŴŵŶŷŸŹźŻżŽžȘșȚțƏəƷʒǮǯǤǥǦǧǨǩẀẁẂẃẄẅỲỳ",
	} },
	{ "Cyrillic", {
		SIGNS,
		L"АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ",
		L"абвгдеёжзийклмнопрстуфхцчшщъыьэюя",
		L"ЀЂЃҐЄЅІЇЈЉЊЋЌЍЎЏѐђѓґєѕіїјљњћќѝўџ",
		L"ҒҖҘҚҠҢҪҮҰҺӐӒӔӖӘӜӞӤӦӨӰӲӴӸ",
		L"ғҗҙқҡңҫүұһӑӓӕӗәӝӟӥӧөӱӳӵӹ",
	} },
	{ "a player's signs", { L" ▶⏸■♪♫♥★←↑→↓▁▂▃▄▅▆▇█" } },
	{ "Greek", {
		SIGNS,
		L"ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩΆΈΉΊΌΎΏΪΫ",
		L"αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋΐΰ",
	} },
};

KUNIT_ARRAY_PARAM_DESC(alphabet, alphabet_cases, name);

/* A letter with no shape would be like the blank. */
static void test_no_two_shapes_are_alike(struct kunit *test)
{
	const struct alphabet_case *c = test->param_value;
	u64 *seen = kunit_kcalloc(test, 512, sizeof(*seen), GFP_KERNEL);
	unsigned int count = 0;

	KUNIT_ASSERT_NOT_NULL(test, seen);

	for (unsigned int i = 0; i < ARRAY_SIZE(c->rows) && c->rows[i]; i++) {
		for (const u16 *letter = c->rows[i]; *letter; letter++, count++) {
			unsigned int first = 0;

			seen[count] = dots(*letter);
			while (seen[first] != seen[count])
				first++;
			KUNIT_EXPECT_EQ_MSG(test, first, count, "U+%04X", *letter);
		}
	}
}

static struct kunit_case characters_tests[] = {
	KUNIT_CASE_PARAM(test_decode, decode_gen_params),
	KUNIT_CASE(test_the_range_of_rom_characters),
	KUNIT_CASE(test_utf16_is_known_by_its_mark),
	KUNIT_CASE(test_long_text_is_cut_between_characters),
	KUNIT_CASE(test_the_longest_spelling_has_room),
	KUNIT_CASE(test_composed_and_decomposed_agree),
	KUNIT_CASE_PARAM(test_shape, shape_gen_params),
	KUNIT_CASE_PARAM(test_no_two_shapes_are_alike, alphabet_gen_params),
	{ }
};

static struct kunit_suite characters_suite = {
	.name = "lc758xx_characters",
	.init = characters_init,
	.test_cases = characters_tests,
};

kunit_test_suite(characters_suite);
