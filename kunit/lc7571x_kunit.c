// SPDX-License-Identifier: GPL-2.0-only
/* The instructions of the LC7571x, against bytes from its datasheet and from its users */

#include <kunit/test.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "core/display.h"
#include "fake-board.h"

#define GRIDS(n)	NUMBER("onnn,digits", n)
#define GRID1_LEFT	FLAG("onnn,grid1-left")

/* The whole driver, on a tube that is on and shows nothing */
#define TUBE(...) ({									\
	static const struct fake_node nodes[FAKE_NODES] = { { .properties = { __VA_ARGS__ } } }; \
	tube_start(test, nodes);							\
})

/* The frames that a write to a file causes */
static const char *put(struct kunit *test, const char *file, const char *value)
{
	struct fake_board *board = test->priv;

	fake_chip_take_frames(test, &board->chip);
	KUNIT_ASSERT_EQ(test, fake_board_write(test, file, value), 0);

	return fake_chip_take_frames(test, &board->chip);
}

static void set_glyph(struct fake_board *board, unsigned int number, const u8 rows[8])
{
	struct lc758xx *lcd = to_lc758xx(board->dev);

	guard(mutex)(&lcd->lock);

	lcd->glyphs[number] = lc758xx_shape_from_rows(rows, 8);
}

static struct fake_board *tube_start(struct kunit *test, const struct fake_node *nodes)
{
	static const struct fake_wiring spi = { .spi = true, .hz = 500000 };
	struct fake_board *board = fake_board_start(test, &spi, "lc75710", nodes);

	put(test, "scroll_step_ms", "0");
	put(test, "segments", "none");

	return board;
}

/* The encoder alone */
static struct encoding *tube_new(struct kunit *test, unsigned int grids, bool grid1_left)
{
	struct encoding *e = encoding_new(test, "lc75711", 8);

	e->config.digits = grids;
	e->config.grid1_left = grid1_left;
	e->want.digit_mask = 0xffff;
	e->want.brightness = 240;

	return e;
}

static const char *show(struct kunit *test, struct encoding *e, u8 column, const char *text)
{
	e->want.position.column = column;
	for (unsigned int i = 0; text[i]; i++)
		e->want.cells[0][i] = lc758xx_font_shape(text[i], NULL);

	return encode(test, e);
}

static void test_start(struct kunit *test)
{
	struct encoding *e = tube_new(test, 2, false);

	e->want.cells[0][1] = GENMASK_ULL(34, 30);

	/* Blink, DCRAM, ADRAM, CGRAM, AC, grid count, intensity, on */
	EXPECT_FRAMES(show(test, e, 0, "H"),
		      "67 ff ff b8 | 67 48 01 60 | 67 00 00 60 | 67 00 00 70 | 67 00 00 71\n"
		      "67 00 00 00 c0 07 00 80 | 67 00 00 40\n"
		      "67 00 00 32 | 67 00 f0 50 | 67 03 00 17");
}

static void test_start_without_res_switches_off_first(struct kunit *test)
{
	struct encoding *e = tube_new(test, 16, false);
	const char *frames;

	e->sent.held = false;
	frames = encode(test, e);

	KUNIT_EXPECT_MEMEQ(test, frames, "67 ff ff 16 | 67 ff ff b8 |", 27);
	EXPECT_FRAMES(strstr(frames, "67 00 00 7f"),
		      "67 00 00 7f | 67 00 00 40 | 67 00 00 30 | 67 00 f0 50 | 67 ff ff 17");
}

/* The datasheet's example has OYNAS at 1 to 5, and ISL at 0x3d to 0x3f. */
static void test_scroll(struct kunit *test)
{
	struct encoding *e = tube_new(test, 8, false);

	encode(test, e);
	EXPECT_FRAMES(show(test, e, 0, "  SANYO "),
		      "67 53 05 60 | 67 41 04 60 | 67 4e 03 60 | 67 59 02 60 | 67 4f 01 60");
	EXPECT_FRAMES(show(test, e, 1, " SANYO L"), "67 4c 3f 60 | 67 00 3f 40");
	EXPECT_FRAMES(show(test, e, 2, "SANYO LS"), "67 53 3e 60 | 67 00 3e 40");
	EXPECT_FRAMES(show(test, e, 3, "ANYO LSI"), "67 49 3d 60 | 67 00 3d 40");
	EXPECT_FRAMES(show(test, e, 0, "  SANYO "), "67 00 00 40");
}

static void test_scroll_with_grid_1_at_the_left(struct kunit *test)
{
	struct encoding *e = tube_new(test, 3, true);

	show(test, e, 0, "BCD");
	EXPECT_FRAMES(show(test, e, 1, "CDE"), "67 45 03 60 | 67 00 01 40");
	EXPECT_FRAMES(show(test, e, 0, "BCD"), "67 00 00 40");
	EXPECT_FRAMES(show(test, e, 255, "ABC"), "67 41 3f 60 | 67 00 3f 40");
}

/* These are emsyscode's bytes. A tube has no eighth row. */
static void test_text_and_glyph(struct kunit *test)
{
	TUBE(GRIDS(15), GRID1_LEFT);

	EXPECT_FRAMES(put(test, "text", "HI"), "67 48 00 60 | 67 49 01 60");
	set_glyph(test->priv, 9, (u8[]){ 0x0e, 0x1f, 0x15, 0x1f, 0x11, 0x1f, 0x15, 0x1f });
	EXPECT_FRAMES(put(test, "text", "H\xee\x80\x89"),
		      "67 ee d7 1f 7f 05 00 80 | 67 00 01 60");
	EXPECT_FRAMES(put(test, "text", "H\xee\x86\xab"), "67 ab 01 60");
}

/* The rows of the last letter are 02 04 0e 11 1f 10 0f. */
static void test_more_shapes_than_slots(struct kunit *test)
{
	TUBE(GRIDS(11), GRID1_LEFT);

	put(test, "text", "БГДЖЗИЛП");
	EXPECT_FRAMES(put(test, "text", "БГДЖЗИЛП~Бé"),
		      "67 3f 08 60 | 67 00 09 60 | 67 65 0a 60");

	/* A slot is given away only when it has left the tube. */
	EXPECT_FRAMES(put(test, "text", "БГД ЗИЛП?Бé"),
		      "67 20 03 60 | 67 88 b8 f8 83 07 03 80 | 67 03 0a 60");
}

static void test_extra_anodes(struct kunit *test)
{
	TUBE(GRIDS(10));

	EXPECT_FRAMES(put(test, "segments", "1,8,10,80"),
		      "67 00 81 70 | 67 00 02 71 | 67 00 80 79");
}

static void test_grids_take_the_pins_of_anodes(struct kunit *test)
{
	TUBE(GRIDS(13));

	EXPECT_FRAMES(put(test, "segments", "1-8,97-128"), "67 00 3f 70 | 67 00 3f 7c");
}

/* lmiori92 sends 10 grids and an intensity of 128 like this. */
static void test_settings_go_together(struct kunit *test)
{
	TUBE(GRIDS(10));

	EXPECT_FRAMES(put(test, "brightness", "128"), "67 00 00 3a | 67 00 80 50 | 67 ff 03 17");
	EXPECT_FRAMES(put(test, "digit_mask", "0x803"), "67 00 00 3a | 67 00 80 50 | 67 00 03 17");
	EXPECT_FRAMES(put(test, "blank", "1"), "67 ff ff 16");
	EXPECT_FRAMES(put(test, "brightness", "0"), "67 00 00 3a | 67 00 00 50 | 67 ff ff 16");
	EXPECT_FRAMES(put(test, "blank", "0"), "67 00 00 3a | 67 00 00 50 | 67 00 03 17");
	KUNIT_EXPECT_EQ(test, fake_board_write(test, "brightness", "241"), -ERANGE);
}

static void test_power_save_holds_text_back(struct kunit *test)
{
	TUBE(GRIDS(1));

	EXPECT_FRAMES(put(test, "power_save", "1"), "67 ff ff 16");
	EXPECT_FRAMES(put(test, "text", "A"), "");
	EXPECT_FRAMES(put(test, "power_save", "0"),
		      "67 41 00 60 | 67 00 00 31 | 67 00 f0 50 | 67 01 00 17");
}

static void test_a_failure_sends_all_again_with_the_tube_on(struct kunit *test)
{
	struct fake_board *board = TUBE(GRIDS(1));

	set_glyph(board, 0, (u8[]){ 0, 0, 0, 0, 0, 0, 0x1f, 0 });
	board->fail_from = board->operations + 1;
	board->fail_to = board->fail_from;
	KUNIT_ASSERT_EQ(test, fake_board_write(test, "text", "\xee\x80\x80"), -EIO);

	flush_delayed_work(&to_lc758xx(board->dev)->flush_work);
	EXPECT_FRAMES(board->chip.frames,
		      "67 ff ff b8 | 67 00 00 00 c0 07 00 80 | 67 00 00 60 | 67 00 00 70\n"
		      "67 00 00 40 | 67 00 00 31 | 67 00 f0 50 | 67 01 00 17");
}

static void test_unbind_switches_off(struct kunit *test)
{
	struct fake_board *board = TUBE(GRIDS(4));

	device_release_driver(board->dev);

	EXPECT_FRAMES(board->chip.frames, "67 ff ff 16");
	KUNIT_EXPECT_FALSE(test, board->chip.levels[FAKE_INH]);
}

#define FAST		NUMBER("clock-frequency", 50000000)
#define CHILD(chip, reg, ...)								\
	{ "lcd@" #reg, 0, { PROPERTY_ENTRY_STRING("compatible", "onnn," #chip),		\
			    NUMBER("reg", 0x##reg), __VA_ARGS__ } }

static const struct timing_case {
	const char *name;
	const char *chip;
	struct fake_wiring wiring;
	struct fake_node nodes[FAKE_NODES];
} timing_cases[] = {
	{ "gpio", "lc75710", { }, { { .properties = { GRIDS(2), FAST } } } },
	{ "gpio, CL resting high", "lc75711", { .idle_high = true },
	  { { .properties = { GRIDS(2), FAST, FLAG("onnn,cl-idle-high") } } } },
	{ "spi mode 0", "lc75712", { .spi = true, .hz = 50000000 },
	  { { .properties = { GRIDS(2) } } } },
	{ "spi mode 3", "lc75710",
	  { .spi = true, .mode = SPI_MODE_3, .hz = 50000000, .idle_high = true },
	  { { .properties = { GRIDS(2) } } } },
	/* The faster chip starts first. */
	{ "gpio, shared", "ccb", { },
	  { { .properties = { FAST } }, CHILD(lc75823, 41), CHILD(lc75712, 67, GRIDS(2)) } },
	{ "spi, shared", "ccb", { .spi = true, .hz = 50000000 },
	  { { }, CHILD(lc75823, 41), CHILD(lc75712, 67, GRIDS(2)) } },
};

KUNIT_ARRAY_PARAM_DESC(timing, timing_cases, name);

static void test_timing(struct kunit *test)
{
	const struct timing_case *c = test->param_value;
	struct fake_chip *chip = &fake_board_start(test, &c->wiring, c->chip, c->nodes)->chip;

	for (unsigned int i = CL_HIGH; i <= CL_TO_CE_FALL; i++) {
		KUNIT_EXPECT_GE_MSG(test, chip->shortest[i], 500, "interval %u", i);
		KUNIT_EXPECT_NE_MSG(test, chip->shortest[i], U64_MAX, "interval %u", i);
	}
	KUNIT_EXPECT_LE(test, chip->shortest[CL_PERIOD], 1120);
	KUNIT_EXPECT_NOT_NULL(test, strstr(chip->frames, "67 03 00 17"));

	if (c->nodes[1].name) {
		KUNIT_EXPECT_MEMEQ(test, chip->frames, "41", 2);
	} else {
		KUNIT_EXPECT_GE(test, chip->shortest[CE_FALL_TO_CL], 50000);
		KUNIT_EXPECT_GE(test, chip->shortest[INH_LOW], 1000);
		KUNIT_EXPECT_EQ(test, chip->frames_at_inh, 0);
	}
}

static struct kunit_case lc7571x_tests[] = {
	KUNIT_CASE(test_start),
	KUNIT_CASE(test_start_without_res_switches_off_first),
	KUNIT_CASE(test_scroll),
	KUNIT_CASE(test_scroll_with_grid_1_at_the_left),
	KUNIT_CASE(test_text_and_glyph),
	KUNIT_CASE(test_more_shapes_than_slots),
	KUNIT_CASE(test_extra_anodes),
	KUNIT_CASE(test_grids_take_the_pins_of_anodes),
	KUNIT_CASE(test_settings_go_together),
	KUNIT_CASE(test_power_save_holds_text_back),
	KUNIT_CASE(test_a_failure_sends_all_again_with_the_tube_on),
	KUNIT_CASE(test_unbind_switches_off),
	KUNIT_CASE_PARAM(test_timing, timing_gen_params),
	{ }
};

static struct kunit_suite lc7571x_suite = {
	.name = "lc758xx_lc7571x",
	.test_cases = lc7571x_tests,
};

kunit_test_suite(lc7571x_suite);
