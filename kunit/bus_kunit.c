// SPDX-License-Identifier: GPL-2.0-only
/* The transports on the wire: their bits, their timing and their errors */

#include <linux/delay.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/machine.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "core/display.h"
#include "fake-board.h"

static const struct fake_wiring gpio = { };
static const struct fake_wiring spi = { .spi = true, .hz = 500000 };

static const struct bus_case {
	const char *name;
	struct fake_wiring wiring;
	struct fake_node nodes[FAKE_NODES];
	unsigned int period_ns;
} bus_cases[] = {
	{ "gpio", .period_ns = 2000 },
	{ "gpio, CL resting high", { .idle_high = true },
	  { { .properties = { FLAG("onnn,cl-idle-high") } } }, 2000 },
	{ "gpio at 100 kHz", { }, { { .properties = { NUMBER("clock-frequency", 100000) } } },
	  10000 },
	{ "gpio at 50 MHz", { }, { { .properties = { NUMBER("clock-frequency", 50000000) } } },
	  440 },
	{ "gpio whose writes take part of a clock", { .write_ns = 300 }, .period_ns = 2000 },
	{ "gpio whose writes take most of a half", { .write_ns = 500 }, .period_ns = 2000 },
	{ "gpio expander", { .write_ns = 50000 }, .period_ns = 100440 },
	{ "spi mode 0", { .spi = true, .mode = SPI_MODE_0, .hz = 500000 }, .period_ns = 2000 },
	{ "spi mode 3", { .spi = true, .mode = SPI_MODE_3, .hz = 500000, .idle_high = true },
	  .period_ns = 2000 },
	{ "spi with no rate", { .spi = true }, .period_ns = 2000 },
	{ "spi at 50 MHz", { .spi = true, .hz = 50000000 }, .period_ns = 320 },
};

KUNIT_ARRAY_PARAM_DESC(bus, bus_cases, name);

static void test_bits(struct kunit *test)
{
	const struct bus_case *c = test->param_value;
	struct fake_board *board = fake_board_start(test, &c->wiring, "lc75844", c->nodes);

	fake_chip_take_frames(test, &board->chip);
	KUNIT_ASSERT_EQ(test, fake_board_write(test, "segments", "1,3,16,44-46,88"), 0);

	EXPECT_FRAMES(fake_chip_take_frames(test, &board->chip),
		      "44 05 80 00*3 08 00 | 44 03 00*4 08 80");
	KUNIT_EXPECT_EQ(test, board->chip.bits, 56);
	KUNIT_EXPECT_EQ(test, board->chip.levels[FAKE_CL], c->wiring.idle_high);
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_CE]);
}

static void test_timing(struct kunit *test)
{
	static const enum fake_interval intervals[] = {
		CL_HIGH, CL_LOW, DI_SETUP, DI_HOLD, CL_TO_CE_RISE, CE_RISE_TO_CL, CL_TO_CE_FALL
	};
	const struct bus_case *c = test->param_value;
	struct fake_chip *chip = &fake_board_start(test, &c->wiring, "lc75848", c->nodes)->chip;

	for (unsigned int i = 0; i < ARRAY_SIZE(intervals); i++) {
		KUNIT_EXPECT_GE_MSG(test, chip->shortest[intervals[i]], 160, "interval %u", i);
		KUNIT_EXPECT_NE_MSG(test, chip->shortest[intervals[i]], U64_MAX, "interval %u", i);
	}
	KUNIT_EXPECT_EQ(test, chip->shortest[CL_PERIOD], c->period_ns);

	KUNIT_EXPECT_TRUE(test, chip->levels[FAKE_INH]);
	KUNIT_EXPECT_EQ(test, chip->frames_at_inh, strlen(chip->frames));
	KUNIT_EXPECT_GE(test, chip->shortest[CE_FALL_TO_INH], 10000);
}

static const struct {
	const char *name;
	u32 write_ns, stall_ns;
} speed_cases[] = {
	{ "instant, with stalls", 0, 700 }, { "quick, with stalls", 100, 333 },
	{ "slow, with stalls", 800, 150 }, { "half a clock", 1000 }, { "interrupted", 200, 20000 },
};

KUNIT_ARRAY_PARAM_DESC(speed, speed_cases, name);

/* A late edge must not make the next one early. */
static void test_any_controller_keeps_the_rate(struct kunit *test)
{
	const typeof(speed_cases[0]) *c = test->param_value;
	const struct fake_wiring wiring = { .write_ns = c->write_ns, .stall_ns = c->stall_ns };
	struct fake_chip *chip = &fake_board_start(test, &wiring, "lc75848", NULL)->chip;

	for (unsigned int i = CL_HIGH; i <= CE_FALL_TO_CL; i++)
		KUNIT_EXPECT_GE_MSG(test, chip->shortest[i], i == CL_PERIOD ? 2000 : 160, "%u", i);
	KUNIT_EXPECT_LT(test, chip->shortest[CL_PERIOD], 2500);
}

static void test_lc75810_reset_and_busy_times(struct kunit *test)
{
	const struct bus_case *c = test->param_value;
	struct fake_board *board = fake_board_start(test, &c->wiring, "lc75810", c->nodes);
	struct fake_chip *chip = &board->chip;

	KUNIT_EXPECT_TRUE(test, chip->levels[FAKE_INH]);
	KUNIT_EXPECT_EQ(test, chip->frames_at_inh, 0);
	KUNIT_EXPECT_GE(test, chip->shortest[INH_LOW], 1000);
	KUNIT_EXPECT_GE(test, chip->shortest[INH_RISE_TO_CL], 2000000);
	KUNIT_EXPECT_GE(test, chip->shortest[CE_FALL_TO_CL], 54000);

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "text", "abcdefghijklmnop"), 0);
	KUNIT_EXPECT_GE(test, board->now - chip->moved[FAKE_CE], 459000);
}

static void test_slow_clock_is_warned_of(struct kunit *test)
{
	static const struct fake_wiring slow = { .spi = true, .hz = 29000 };
	struct fake_board *board = fake_board_start(test, &slow, "lc75848", NULL);

	KUNIT_EXPECT_EQ(test, fake_board_logged(board, "at 29000 Hz: use 30134 Hz or more"), 1);
}

static void test_spi_mode_1_is_refused(struct kunit *test)
{
	static const struct fake_wiring mode_1 = { .spi = true, .mode = SPI_MODE_1, .hz = 500000 };
	struct fake_board *board = fake_board_new(test, &mode_1);

	KUNIT_EXPECT_FALSE(test, fake_board_probe(test, "lc75848", NULL));
	KUNIT_EXPECT_EQ(test, fake_board_logged(board, "mode 1 is not one of 0 3"), 1);
}

static const struct {
	const char *chip;
} failing_cases[] = { { "lc75844" }, { "lc75810" }, { "lc75848" }, { "ccb" } };

KUNIT_ARRAY_PARAM_DESC(failing, failing_cases, chip);

static void test_each_transfer_fails(struct kunit *test)
{
	const typeof(failing_cases[0]) *c = test->param_value;

	fake_board_fail_each_operation(test, &spi, c->chip);
}

static void test_spi_name_of_the_clone(struct kunit *test)
{
	struct fake_board *board = fake_board_start(test, &spi, "sc75823", NULL);

	EXPECT_FRAMES(board->chip.frames, "41 00*19 10");
}

static void test_lc75883_leaves_reset_before_its_first_frame(struct kunit *test)
{
	struct fake_chip *chip = &fake_board_start(test, &gpio, "lc75883", NULL)->chip;

	KUNIT_EXPECT_TRUE(test, chip->levels[FAKE_INH]);
	KUNIT_EXPECT_EQ(test, chip->frames_at_inh, 0);
	EXPECT_FRAMES(chip->frames,
		      "42 00*8 10 | 42 00*8 80 | 42 00*8 40 | 42 00*9 | 42 00*8 80 | 42 00*8 40");
}

#ifdef CONFIG_REGULATOR
/* A supply's data is its state, or the error with which it does not switch on. */
static int supply_enable(struct regulator_dev *supply)
{
	int *state = rdev_get_drvdata(supply);

	if (*state < 0)
		return *state;

	*state = 1;

	return 0;
}

static int supply_disable(struct regulator_dev *supply)
{
	*(int *)rdev_get_drvdata(supply) = 0;

	return 0;
}

static int supply_is_enabled(struct regulator_dev *supply)
{
	return *(int *)rdev_get_drvdata(supply) > 0;
}

static int *add_supply(struct kunit *test, const char *name, int state)
{
	static const struct regulator_ops ops = {
		.enable = supply_enable,
		.disable = supply_disable,
		.is_enabled = supply_is_enabled,
	};
	static const struct regulator_desc desc = { .name = "fake", .ops = &ops };
	struct device *host = ((struct fake_board *)test->priv)->host;
	struct regulator_consumer_supply consumer = REGULATOR_SUPPLY(name, "lc758xx");
	struct regulator_init_data data = {
		.constraints.name = name,
		.constraints.valid_ops_mask = REGULATOR_CHANGE_STATUS,
		.consumer_supplies = &consumer,
		.num_consumer_supplies = 1,
	};
	struct regulator_config config = {
		.dev = host,
		.init_data = &data,
		.driver_data = devm_kmemdup(host, &state, sizeof(state), GFP_KERNEL),
	};

	KUNIT_ASSERT_NOT_NULL(test, config.driver_data);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, devm_regulator_register(host, &desc, &config));

	return config.driver_data;
}

static void test_supply_that_does_not_switch_on(struct kunit *test)
{
	struct fake_board *board = fake_board_new(test, &gpio);
	int *vdd = add_supply(test, "vdd", 0);

	add_supply(test, "vlcd", -EIO);

	KUNIT_EXPECT_FALSE(test, fake_board_probe(test, "lc75844", NULL));
	KUNIT_EXPECT_EQ(test, fake_board_logged(board, "cannot switch on vlcd-supply"), 1);
	KUNIT_EXPECT_EQ(test, *vdd, 0);
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_INH]);
	KUNIT_EXPECT_STREQ(test, board->chip.frames, "");
}
#endif

static void test_log_is_rate_limited(struct kunit *test)
{
	struct fake_board *board = fake_board_start(test, &spi, "lc75844", NULL);

	board->fail_to = UINT_MAX;
	for (unsigned int i = 0; i < 50; i++)
		KUNIT_EXPECT_EQ(test, fake_board_write(test, "blank", "1"), -EIO);

	KUNIT_EXPECT_LE(test, fake_board_logged(board, "cannot write to the chip"), 20);
}

/* Retries come after 20, 40, 80, 160, 320, 640 and 1280 ms. */
static void test_retries_back_off(struct kunit *test)
{
	struct fake_board *board = fake_board_start(test, &spi, "lc75848", NULL);

	fake_chip_take_frames(test, &board->chip);
	board->operations = 0;
	board->fail_to = UINT_MAX;
	KUNIT_EXPECT_EQ(test, fake_board_write(test, "contrast", "5"), -EIO);

	msleep(1000);
	KUNIT_EXPECT_GE(test, board->operations, 1 + 3);
	KUNIT_EXPECT_LE(test, board->operations, 1 + 6);

	WRITE_ONCE(board->fail_to, 0);
	msleep(2000);
	KUNIT_EXPECT_MEMEQ(test, fake_chip_take_frames(test, &board->chip), "83 50 01 e0 |", 13);
}

static void test_scrolling_does_not_hurry_retries(struct kunit *test)
{
	struct fake_board *board = fake_board_start(test, &spi, "lc75810", NULL);

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "scroll_step_ms", "10"), 0);
	board->operations = 0;
	WRITE_ONCE(board->fail_to, UINT_MAX);
	KUNIT_EXPECT_EQ(test, fake_board_write(test, "text", "More than sixteen letters"), -EIO);

	msleep(500);
	KUNIT_EXPECT_LE(test, board->operations, 8);
}

static void test_inh_waits_for_a_bus_that_works(struct kunit *test)
{
	struct fake_board *board = fake_board_new(test, &spi);
	struct lc758xx *lcd;

	board->fail_from = 3;
	board->fail_to = UINT_MAX;
	KUNIT_ASSERT_TRUE(test, fake_board_probe(test, "lc75844", NULL));
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_INH]);

	WRITE_ONCE(board->fail_to, 0);
	lcd = dev_get_drvdata(board->dev);
	flush_delayed_work(&lcd->flush_work);
	KUNIT_EXPECT_TRUE(test, board->chip.levels[FAKE_INH]);
	EXPECT_FRAMES(board->chip.frames, "44 00*7 | 44 00*7 | 44 00*6 80");
}

static void test_unbind_switches_off(struct kunit *test)
{
	struct fake_board *board = fake_board_start(test, &gpio, "lc75848", NULL);

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "ports", "0xf"), 0);
	fake_chip_take_frames(test, &board->chip);
	device_release_driver(board->dev);

	EXPECT_FRAMES(board->chip.frames, "83 00 06 e0");
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_INH]);
}

static struct kunit_case bus_tests[] = {
	KUNIT_CASE_PARAM(test_bits, bus_gen_params),
	KUNIT_CASE_PARAM(test_timing, bus_gen_params),
	KUNIT_CASE_PARAM(test_any_controller_keeps_the_rate, speed_gen_params),
	KUNIT_CASE_PARAM(test_lc75810_reset_and_busy_times, bus_gen_params),
	KUNIT_CASE(test_slow_clock_is_warned_of),
	KUNIT_CASE(test_spi_mode_1_is_refused),
	KUNIT_CASE_PARAM(test_each_transfer_fails, failing_gen_params),
	KUNIT_CASE(test_spi_name_of_the_clone),
	KUNIT_CASE(test_lc75883_leaves_reset_before_its_first_frame),
#ifdef CONFIG_REGULATOR
	KUNIT_CASE(test_supply_that_does_not_switch_on),
#endif
	KUNIT_CASE(test_log_is_rate_limited),
	KUNIT_CASE_SLOW(test_retries_back_off),
	KUNIT_CASE(test_scrolling_does_not_hurry_retries),
	KUNIT_CASE(test_inh_waits_for_a_bus_that_works),
	KUNIT_CASE(test_unbind_switches_off),
	{ }
};

static struct kunit_suite bus_suite = {
	.name = "lc758xx_bus",
	.test_cases = bus_tests,
};

kunit_test_suite(bus_suite);
