// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO expander whose writes fail */

#include "fake-board.h"

static const struct fake_wiring expander = { .write_ns = 1000 };

static void test_each_write_fails(struct kunit *test)
{
	fake_board_fail_each_operation(test, &expander);
}

static void test_res_stuck_fails_the_probe(struct kunit *test)
{
	struct fake_board *board = fake_board_new(test, &expander);

	board->fail_to = UINT_MAX;

	KUNIT_EXPECT_FALSE(test, fake_board_probe(test, "lc75810", NULL));
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_INH]);
}

static struct kunit_case gpio_faults_tests[] = {
	KUNIT_CASE_SLOW(test_each_write_fails),
	KUNIT_CASE(test_res_stuck_fails_the_probe),
	{ }
};

static struct kunit_suite gpio_faults_suite = {
	.name = "lc758xx_gpio_faults",
	.test_cases = gpio_faults_tests,
};

kunit_test_suite(gpio_faults_suite);
