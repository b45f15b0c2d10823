// SPDX-License-Identifier: GPL-2.0-only
/* Writing a part of the picture */

#include "core/display.h"
#include "core/line.h"
#include "fake-board.h"

/* An LC75844 with two lines of one digit, at D1-D7 and D9-D15 */
static const struct fake_node two_lines[FAKE_NODES] = {
	{ },
	{ "line@0", 0, { NUMBER("reg", 0) } },
	{ "digit@0", 1, { NUMBER("reg", 0), NUMBERS("segments", 1, 2, 3, 4, 5, 6, 7) } },
	{ "line@1", 0, { NUMBER("reg", 1) } },
	{ "digit@0", 3, { NUMBER("reg", 0), NUMBERS("segments", 9, 10, 11, 12, 13, 14, 15) } },
};

/* Before each, the first line has the text 1, the second the picture D9 and D15, and D17 is lit. */
static const struct part_case {
	const char *value;
	const char *frames;
	bool text_goes;
	int error;
} part_cases[] = {
	{ "18,20 in 17-24", "44 06 41 0a 00*4" },
	{ " All  IN\t17-18 \r\n", "44 06 41 03 00*4" },
	{ "none in 15,17", "44 06 01 00*5" },
	{ " in 9", "44 06 40 01 00*4" },
	{ "10 in 10", "44 06 43 01 00*4" },
	{ "1 in 1", "44 01 41 01 00*4", true },
	{ "8 in all", "44 80 00*6", true },
	{ "17 in 17", "" },
	{ "none in none", "" },
	{ "1,17 in 1-16", "", false, -EINVAL },
	{ "1-88 in 1-87", "", false, -EINVAL },
	{ "1 in", "", false, -EINVAL },
	{ "1in 1", "", false, -EINVAL },
	{ "1 in1", "", false, -EINVAL },
	{ "1 in 1 in 1", "", false, -EINVAL },
	{ "0 in 1", "", false, -ERANGE },
	{ "1 in 1-89", "", false, -ERANGE },
};

static void part_name(const struct part_case *c, char *name)
{
	snprintf(name, KUNIT_PARAM_DESC_SIZE, "%*pE", (int)strlen(c->value), c->value);
}

KUNIT_ARRAY_PARAM(part, part_cases, part_name);

static void test_part(struct kunit *test)
{
	static const struct fake_wiring gpio = { };
	const struct part_case *c = test->param_value;
	struct fake_board *board = fake_board_start(test, &gpio, "lc75844", two_lines);
	struct lc758xx *lcd = to_lc758xx(board->dev);

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "segments", "9,15,17"), 0);
	KUNIT_ASSERT_EQ(test, fake_board_write(test, "text", "1"), 0);
	fake_chip_take_frames(test, &board->chip);

	KUNIT_EXPECT_EQ(test, fake_board_write(test, "segments", c->value), c->error);
	EXPECT_FRAMES(fake_chip_take_frames(test, &board->chip), c->frames);
	KUNIT_EXPECT_EQ(test, !lcd->lines[0]->view.text.len, c->text_goes);
}

static struct kunit_case sysfs_tests[] = {
	KUNIT_CASE_PARAM(test_part, part_gen_params),
	{ }
};

static struct kunit_suite sysfs_suite = {
	.name = "lc758xx_sysfs",
	.test_cases = sysfs_tests,
};

kunit_test_suite(sysfs_suite);
