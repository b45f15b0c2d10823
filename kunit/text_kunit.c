// SPDX-License-Identifier: GPL-2.0-only
/* Where a text stands on its line, how it moves, and what it lights */

#include <kunit/test.h>
#include <linux/bitmap.h>
#include <linux/prandom.h>
#include <linux/string.h>

#include "glass/paint.h"
#include "glass/view.h"
#include "support.h"

#define DIGITS		4
#define STEP		600

struct layout {
	struct lc758xx_view view;
	struct lc758xx_state state;
	struct lc758xx_digit digits[DIGITS];
	struct seg7_conversion_map seg7;
	u64 glyphs[LC758XX_GLYPHS];
	u16 chars[LC758XX_TEXT_ROOM(96)];
	char shown[128];
};

/* Stroke s of digit n is at place 20 n + s. Its point and its colon follow. */
static const char stroke_names[] = "AabcDdefGghijklm.:";

/* Four 7-segment digits. All have a point, and the second has a colon. */
static int layout_init(struct kunit *test)
{
	static const u8 shared[] = { 1, 1, 2, 3, 5, 5, 6, 7, 9, 9 };
	struct layout *l = kunit_kzalloc(test, sizeof(*l), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, l);
	test->priv = l;
	l->seg7 = lc758xx_seg7;
	l->state.duty = lc758xx_find_duty(find_chip("lc75848"), 8);
	l->view.seg7 = &l->seg7;
	l->view.seg14 = &lc758xx_seg14;
	l->view.text.chars = l->chars;
	l->view.glyphs = l->glyphs;
	l->view.glass = (struct lc758xx_glass){ LC758XX_DIGITS, DIGITS, .digits = l->digits };

	for (unsigned int n = 0; n < DIGITS; n++) {
		for (unsigned int s = 0; s < LC758XX_STROKES; s++)
			l->digits[n].strokes[s] = s < ARRAY_SIZE(shared) ? 20 * n + shared[s] :
									   LC758XX_NOWHERE;
		l->digits[n].centre = LC758XX_NOWHERE;
		l->digits[n].point = 20 * n + 16;
		l->digits[n].colon = n == 1 ? 20 * n + 17 : LC758XX_NOWHERE;
	}

	return 0;
}

static void layout_set(struct layout *l, const char *text)
{
	size_t len = lc758xx_text_chomp(&text, strlen(text));

	lc758xx_text_set(&l->view.text, text, len, l->view.glass.kind);
	lc758xx_view_rewind(&l->view, l->state.duty);
}

static void layout_paint(struct layout *l)
{
	l->state = (struct lc758xx_state){ .duty = l->state.duty };
	lc758xx_view_paint(&l->view, &l->state);
}

/* The lit strokes of each digit, with "|" after each. */
static const char *layout_digits(struct layout *l)
{
	char *out = l->shown;

	layout_paint(l);
	for (unsigned int n = 0; n < l->view.glass.length; n++) {
		for (unsigned int s = 0; stroke_names[s]; s++)
			if (test_bit(20 * n + s, l->state.picture))
				*out++ = stroke_names[s];
		*out++ = '|';
	}
	*out = '\0';

	return l->shown;
}

static const struct digit_case {
	const char *text;
	const char *shown;
} digit_cases[] = {
	{ "17", "bc|abc|||" },
	{ "12:34", "bc|abdeg:|abcdg|bcfg|" },
	{ "1.1,1.1.", "bc.|bc.|bc.|bc.|" },
	{ ".1", ".|bc|||" },
	{ "1..1", "bc.|.|bc||" },
	{ "11.:1", "bc|bc.:|bc||" },
	{ "111:", "bc|bc|bc|dg|" },
	{ "-7°C", "g|abc|abfg|adef|" },
	{ "é", "adefg||||" },
	{ "Щ", "acdfg|cefg|deg|cefg|" },
	{ "1…", "bc.|.|.||" },
	{ "BDNR", "cdefg|bcdeg|ceg|eg|" },
	{ "11 1", "bc|bc||bc|" },
};

KUNIT_ARRAY_PARAM_DESC(digit, digit_cases, text);

static void test_digits(struct kunit *test)
{
	const struct digit_case *c = test->param_value;
	struct layout *l = test->priv;

	layout_set(l, c->text);

	KUNIT_EXPECT_STREQ(test, layout_digits(l), c->shown);
	KUNIT_EXPECT_EQ(test, lc758xx_view_dwell(&l->view, l->state.duty, false, STEP), 0);
}

static void test_the_other_7_segment_shapes_are_the_kernels(struct kunit *test)
{
	static const SEG7_DEFAULT_MAP(kernel);

	for (unsigned int c = 0; c < ARRAY_SIZE(kernel.table); c++)
		KUNIT_EXPECT_EQ_MSG(test, lc758xx_seg7.table[c],
				    kernel.table[c && strchr("BDNR", c) ? c - 'A' + 'a' : c],
				    "code %u", c);
}

/* Here only the second digit has a colon, and only the third a point. */
static const struct align_case {
	const char *name;
	enum lc758xx_align align;
	const char *text;
	const char *shown;
} align_cases[] = {
	{ "right", LC758XX_RIGHT, "17", "||bc|abc|" },
	{ "right, as spelt", LC758XX_RIGHT, "ß", "||acdfg|acdfg|" },
	{ "right, on a colon", LC758XX_RIGHT, "7:11", "|abc:|bc|bc|" },
	{ "right, on a point", LC758XX_RIGHT, "1.7", "||bc.|abc|" },
	{ "right, and full", LC758XX_RIGHT, "1117", "bc|bc|bc|abc|" },
	{ "right, and empty", LC758XX_RIGHT, "", "||||" },
	{ "center", LC758XX_CENTER, "17", "|bc|abc||" },
	{ "center, with the odd blank last", LC758XX_CENTER, "1", "|bc|||" },
	{ "marks, in place", LC758XX_MARKS, "17:11", "bc|abc:|bc|bc|" },
	{ "marks, in place and dark", LC758XX_MARKS, "17 11", "bc|abc|bc|bc|" },
	{ "marks, moved", LC758XX_MARKS, "7:11", "|abc:|bc|bc|" },
	{ "marks, moved and dark", LC758XX_MARKS, "7 11", "|abc|bc|bc|" },
	{ "marks, a point", LC758XX_MARKS, "7.1", "||abc.|bc|" },
	{ "marks, a comma", LC758XX_MARKS, "17,1", "|bc|abc.|bc|" },
	{ "marks, a leading point", LC758XX_MARKS, ".1", "||.|bc|" },
	{ "marks, one of each", LC758XX_MARKS, "7:1.1", "|abc:|bc.|bc|" },
	{ "marks, and none in the text", LC758XX_MARKS, "17", "bc|abc|||" },
	{ "marks, with no room after", LC758XX_MARKS, "7.11", "abc|e|bc|bc|" },
	{ "marks, out of reach", LC758XX_MARKS, "111:", "bc|bc|bc|dg|" },
	{ "marks, two blanks", LC758XX_MARKS, "7  1", "abc|||bc|" },
	{ "marks, a blank before a letter", LC758XX_MARKS, "7 C", "abc||adef||" },
	{ "marks, a blank after a letter", LC758XX_MARKS, "C 7", "adef||abc||" },
};

KUNIT_ARRAY_PARAM_DESC(align, align_cases, name);

static void test_align(struct kunit *test)
{
	const struct align_case *c = test->param_value;
	struct layout *l = test->priv;

	for (unsigned int n = 0; n < DIGITS; n++)
		if (n != 2)
			l->digits[n].point = LC758XX_NOWHERE;
	l->view.options[LC758XX_ALIGN] = c->align;
	layout_set(l, c->text);

	KUNIT_EXPECT_STREQ(test, layout_digits(l), c->shown);
	KUNIT_EXPECT_EQ(test, lc758xx_view_dwell(&l->view, l->state.duty, false, STEP), 0);
}

/* A 16-segment digit; one without j; one whose g1 and g2 are joined; and a 7-segment one. */
static const struct digit_case large_cases[] = {
	{ "7777", "Aajl|Aabc|Aajl|abc|" },
	{ "3333", "AabcDdg|AabcDdg|AabcDdg|abcdg|" },
	{ "5555", "AaDdfGm|AaDdfGm|AacDdfg|acdfg|" },
	{ "RRRR", "AabefGgm|AabefGgm|Aabefgm|eg|" },
	{ "KKKK", "efGjm|bcefGg|efgjm|bcefg|" },
	{ "°°°°", "AabfGg|AabfGg|Aabfg|abfg|" },
};

KUNIT_ARRAY_PARAM_DESC(large, large_cases, text);

static void test_large_digits(struct kunit *test)
{
	const struct digit_case *c = test->param_value;
	struct layout *l = test->priv;

	l->view.glass.large = true;
	for (unsigned int n = 0; n < 3; n++) {
		l->digits[n].large = true;
		for (unsigned int s = 0; s < LC758XX_STROKES; s++)
			l->digits[n].strokes[s] = 20 * n + s;
	}
	l->digits[1].strokes[12] = LC758XX_NOWHERE;
	l->digits[2].strokes[8] = l->digits[2].strokes[9];
	layout_set(l, c->text);

	KUNIT_EXPECT_STREQ(test, layout_digits(l), c->shown);
}

static const struct motion_case {
	const char *name;
	const char *text;
	struct {
		const char *shown;
		unsigned int steps;
	} views[10];
	enum lc758xx_scroll_mode mode;
	enum lc758xx_align align;
	enum lc758xx_direction direction;
} motion_cases[] = {
	{ "a long text comes round after a gap", "1.7-_1", {
		{ "bc.|abc|g|d|", 1 }, { "abc|g|d|bc|", 1 }, { "g|d|bc||", 1 }, { "d|bc|||", 1 },
		{ "bc||||", 1 }, { "|||bc.|", 1 }, { "||bc.|abc|", 1 }, { "|bc.|abc|g|", 1 },
		{ "bc.|abc|g|d|", 1 } } },
	{ "rows take turns", "1\n7777-\r\n\n_", {
		{ "bc||||", 4 }, { "abc|abc|abc|abc|", 1 }, { "abc|abc|abc|g|", 4 }, { "||||", 4 },
		{ "d||||", 4 }, { "bc||||", 4 } } },
	{ "a spelling leaves letter by letter", "Щ1", {
		{ "acdfg|cefg|deg|cefg|", 1 }, { "cefg|deg|cefg|bc|", 1 },
		{ "deg|cefg|bc||", 1 } } },
	{ "pause, each time round", ".7-_1", {
		{ ".|abc|g|d|", 4 }, { "abc|g|d|bc|", 1 }, { "g|d|bc||", 1 }, { "d|bc|||", 1 },
		{ "bc|||.|", 1 }, { "||.|abc|", 1 }, { "|.|abc|g|", 1 }, { ".|abc|g|d|", 1 },
		{ ".|abc|g|d|", 4 } }, LC758XX_PAUSE },
	{ "pause, not within a spelling", "Щ1", {
		{ "acdfg|cefg|deg|cefg|", 4 }, { "cefg|deg|cefg|bc|", 1 } }, LC758XX_PAUSE },
	{ "pause, at each row", "1\n7777-", {
		{ "bc||||", 4 }, { "abc|abc|abc|abc|", 4 }, { "abc|abc|abc|g|", 4 },
		{ "bc||||", 4 } }, LC758XX_PAUSE },
	{ "once", "17-_11", {
		{ "bc|abc|g|d|", 4 }, { "abc|g|d|bc|", 1 }, { "g|d|bc|bc|", 4 },
		{ "bc|abc|g|d|", 0 } }, LC758XX_ONCE },
	{ "once, with nothing to scroll", "1", { { "bc||||", 0 } }, LC758XX_ONCE },
	{ "once through the rows, each aligned", "1\n7777-", {
		{ "|||bc|", 4 }, { "abc|abc|abc|abc|", 4 }, { "abc|abc|abc|g|", 4 },
		{ "|||bc|", 0 } }, LC758XX_ONCE, LC758XX_RIGHT },
	{ "a text that scrolls keeps its blanks", "11 777", {
		{ "bc|bc||abc|", 1 }, { "bc||abc|abc|", 1 } }, LC758XX_LOOP, LC758XX_MARKS },
	{ "reverse: the gap comes first, and a point with its digit", "1.7-_1", {
		{ "bc.|abc|g|d|", 1 }, { "|bc.|abc|g|", 1 }, { "||bc.|abc|", 1 }, { "|||bc.|", 1 },
		{ "bc||||", 1 }, { "d|bc|||", 1 }, { "g|d|bc||", 1 }, { "abc|g|d|bc|", 1 },
		{ "bc.|abc|g|d|", 1 } }, .direction = LC758XX_REVERSE },
	{ "reverse: pause", "17-_1", {
		{ "bc|abc|g|d|", 4 }, { "|bc|abc|g|", 1 }, { "||bc|abc|", 1 }, { "|||bc|", 1 },
		{ "bc||||", 1 }, { "d|bc|||", 1 }, { "g|d|bc||", 1 }, { "abc|g|d|bc|", 1 },
		{ "bc|abc|g|d|", 4 } }, LC758XX_PAUSE, .direction = LC758XX_REVERSE },
	{ "reverse: once, from the end", "17.-_11", {
		{ "g|d|bc|bc|", 4 }, { "abc.|g|d|bc|", 1 }, { "bc|abc.|g|d|", 4 },
		{ "bc|abc.|g|d|", 0 } }, LC758XX_ONCE, .direction = LC758XX_REVERSE },
	{ "reverse: rows keep their order", "1\n7777-\n_", {
		{ "bc||||", 4 }, { "abc|abc|abc|g|", 1 }, { "abc|abc|abc|abc|", 4 }, { "d||||", 4 },
		{ "bc||||", 4 } }, .direction = LC758XX_REVERSE },
};

KUNIT_ARRAY_PARAM_DESC(motion, motion_cases, name);

static void test_motion(struct kunit *test)
{
	const struct motion_case *c = test->param_value;
	struct layout *l = test->priv;

	l->view.options[LC758XX_MODE] = c->mode;
	l->view.options[LC758XX_DIRECTION] = c->direction;
	l->view.options[LC758XX_ALIGN] = c->align;
	layout_set(l, c->text);

	for (unsigned int i = 0; c->views[i].shown; i++) {
		KUNIT_EXPECT_STREQ(test, layout_digits(l), c->views[i].shown);
		KUNIT_EXPECT_EQ(test, lc758xx_view_dwell(&l->view, l->state.duty, false, STEP),
				c->views[i].steps * STEP);
		lc758xx_view_move(&l->view, l->state.duty, false);
	}
}

static struct lc758xx_glass matrix(u8 cell_width)
{
	static u8 order[] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10 };

	return (struct lc758xx_glass){
		.kind = LC758XX_MATRIX, .length = 2, .width = 11, .height = 7,
		.cell_width = cell_width, .columns = order, .rows = order,
	};
}

/* The top two rows of a matrix that is 11 dots wide and 7 high. */
static const struct matrix_case {
	const char *name;
	const char *text;
	u8 cell_width;
	unsigned int moves;
	const char *shown;
	enum lc758xx_align align;
	enum lc758xx_direction direction;
} matrix_cases[] = {
	{ "a blank column between", "TL", 0, 0, "#####.#....|..#...#....|" },
	{ "the glass has its own gap", "TL", 5, 0, "######.....|..#..#.....|" },
	{ "a letter with a shape of its own", "é", 0, 0, "...#.......|..#........|" },
	{ "a letter without", "Ṭ", 0, 0, "#####......|..#........|" },
	{ "spelt in two cells", "™", 0, 0, "#####.#...#|..#...##.##|" },
	{ "at the right", "T", 0, 0, "......#####|........#..|", LC758XX_RIGHT },
	{ "rolling in at the right", "LL\nT", 0, 7, "...........|......#####|", LC758XX_RIGHT },
	{ "a glyph", "\xee\x80\x8f", 0, 0, "#...#......|.#.#.......|" },
	{ "scrolled by two dots", "TLT", 0, 2, "###.#.....#|#...#......|" },
	{ "scrolled into a gap", "TLT", 5, 1, "####......#|.#.........|" },
	{ "rolled by seven dots", "L\nT", 0, 7, "...........|#####......|" },
	{ "scrolled right by two dots", "TLT", 0, 2, "..#####.#..|....#...#..|",
	  .direction = LC758XX_REVERSE },
	{ "rolled down by two dots", "T\nL", 0, 2, "#####......|...........|",
	  .direction = LC758XX_REVERSE },
	{ "rolled down by seven", "T\nL", 0, 7, "#..........|#..........|",
	  .direction = LC758XX_REVERSE },
};

KUNIT_ARRAY_PARAM_DESC(matrix, matrix_cases, name);

static void test_matrix(struct kunit *test)
{
	static const u8 glyph[] = { 0x11, 0x0a };
	const struct matrix_case *c = test->param_value;
	struct layout *l = test->priv;
	char *out = l->shown;

	l->glyphs[15] = lc758xx_shape_from_rows(glyph, ARRAY_SIZE(glyph));
	l->view.glass = matrix(c->cell_width);
	l->view.options[LC758XX_DIRECTION] = c->direction;
	l->view.options[LC758XX_ALIGN] = c->align;
	layout_set(l, c->text);
	for (unsigned int i = 0; i < c->moves; i++)
		lc758xx_view_move(&l->view, l->state.duty, true);
	lc758xx_view_paint(&l->view, &l->state);

	for (unsigned int y = 0; y < 2; y++) {
		for (unsigned int x = 0; x < 11; x++)
			*out++ = test_bit(LC758XX_PLACE(x, y), l->state.picture) ? '#' : '.';
		*out++ = '|';
	}

	KUNIT_EXPECT_STREQ(test, l->shown, c->shown);
}

/* Pieces of text that mean something to the layout, between bytes of any kind. */
static size_t random_text(struct rnd_state *random, char *bytes, size_t size)
{
	static const char * const pieces[] = {
		"1", "7", " ", ".", ":", "\n", "\r\n", "…", "Щ", "e", "½",
		"\xcc\x81", "\xe2\x80\x8b", "\xee\x80\x81", "\xee\x86\xa0",
	};
	size_t len = 0;

	for (u32 count = prandom_u32_state(random) % (size / 4); count; count--) {
		u32 pick = prandom_u32_state(random);
		const char *piece = pieces[pick / 4 % ARRAY_SIZE(pieces)];

		if (pick % 4)
			len += strscpy(bytes + len, piece, size - len);
		else
			bytes[len++] = pick >> 8;
	}

	return len;
}

/* Each move takes time and paints only the line, until the text is back at its start. */
static void run_to_the_start(struct kunit *test, struct layout *l, bool smooth)
{
	const struct lc758xx_duty *duty = l->state.duty;
	struct lc758xx_view *view = &l->view;
	bool once = view->options[LC758XX_MODE] == LC758XX_ONCE;
	unsigned int moves = 0;
	u16 first = view->entry, from;

	while (lc758xx_view_dwell(view, duty, smooth, STEP)) {
		KUNIT_ASSERT_LT(test, moves++, 12 * 4 * (view->text.len + 3));
		from = view->start.index;
		lc758xx_view_move(view, duty, smooth);

		layout_paint(l);
		KUNIT_ASSERT_GE(test, find_next_bit(l->state.picture, LC758XX_NOWHERE, 110),
				LC758XX_NOWHERE);

		if (once)
			continue;
		if (!view->options[LC758XX_DIRECTION] && view->start.index < from)
			return;
		if (view->options[LC758XX_DIRECTION] && view->start.index == first &&
		    !view->position.dx && !view->position.dy && !view->row)
			return;
	}

	KUNIT_EXPECT_TRUE(test, !moves || once);
}

static void test_any_bytes_on_any_line(struct kunit *test)
{
	struct lc758xx_state *first = kunit_kzalloc(test, sizeof(*first), GFP_KERNEL);
	struct layout *l = test->priv;
	const struct lc758xx_glass glasses[] = {
		l->view.glass, matrix(0), { LC758XX_CELLS, LC75810_DIGITS, .cell_width = 5 },
	};
	struct rnd_state random;
	char bytes[96];

	KUNIT_ASSERT_NOT_NULL(test, first);
	prandom_seed_state(&random, 1);
	l->digits[0].point = LC758XX_NOWHERE;

	/* Ten texts for each kind of line, alignment, mode and direction */
	for (unsigned int round = 0; round < 720; round++) {
		bool reverse = round >= 360;

		l->view.options[LC758XX_DIRECTION] = reverse;
		l->view.glass = glasses[round % 3];
		l->view.options[LC758XX_MODE] = round / 3 % 3;
		l->view.options[LC758XX_ALIGN] = round / 9 % 4;
		l->state.duty = lc758xx_find_duty(find_chip("lc75810"), 8 + round / 36 % 3);
		lc758xx_text_set(&l->view.text, "", 0, l->view.glass.kind);
		lc758xx_text_set(&l->view.text, bytes, random_text(&random, bytes, sizeof(bytes)),
				 l->view.glass.kind);
		lc758xx_view_rewind(&l->view, l->state.duty);
		layout_paint(l);
		*first = l->state;

		run_to_the_start(test, l, round / 36 % 2);

		/* In a loop, the gap's last digit may have taken a leading point along. */
		if (l->view.options[LC758XX_MODE] == LC758XX_LOOP && !reverse &&
		    l->view.glass.kind == LC758XX_DIGITS)
			continue;

		/* That begins at the end of its first row, and rests at the start. */
		if (l->view.options[LC758XX_MODE] == LC758XX_ONCE && reverse) {
			KUNIT_ASSERT_EQ(test, l->view.start.index, 0);
			continue;
		}

		KUNIT_ASSERT_MEMEQ_MSG(test, l->state.picture, first->picture,
				       sizeof(first->picture), "round %u", round);
		KUNIT_ASSERT_MEMEQ_MSG(test, l->state.cells, first->cells, sizeof(first->cells),
				       "round %u", round);
	}
}

static struct kunit_case text_tests[] = {
	KUNIT_CASE_PARAM(test_digits, digit_gen_params),
	KUNIT_CASE(test_the_other_7_segment_shapes_are_the_kernels),
	KUNIT_CASE_PARAM(test_align, align_gen_params),
	KUNIT_CASE_PARAM(test_large_digits, large_gen_params),
	KUNIT_CASE_PARAM(test_motion, motion_gen_params),
	KUNIT_CASE_PARAM(test_matrix, matrix_gen_params),
	KUNIT_CASE(test_any_bytes_on_any_line),
	{ }
};

static struct kunit_suite text_suite = {
	.name = "lc758xx_text",
	.init = layout_init,
	.test_cases = text_tests,
};

kunit_test_suite(text_suite);
