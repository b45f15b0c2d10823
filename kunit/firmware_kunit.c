// SPDX-License-Identifier: GPL-2.0-only
/* Descriptions that cannot be right: each fails the probe with one line, and sends nothing */

#include "fake-board.h"

#define OWN(...)	{ .properties = { __VA_ARGS__ } }
#define LINE(...)	{ "line@0", 0, { NUMBER("reg", 0), __VA_ARGS__ } }
#define DIGIT(n, ...)	{ "digit@" #n, 1, { __VA_ARGS__ } }
#define LED(...)	{ "led-0", 1, { __VA_ARGS__ } }
#define SEVEN(first)	NUMBERS("segments", first, 12, 13, 14, 15, 16, 17)
#define ROWS		NUMBERS("onnn,rows", 1, 8)

static const struct refusal_case {
	const char *message;
	const char *chip;
	struct fake_node nodes[FAKE_NODES];
} refusal_cases[] = {
	{ "onnn,duty: 4 is not in 8-10", "lc75848", { OWN(NUMBER("onnn,duty", 4)) } },
	{ "onnn,duty: 99 is not in 3-4", "lc75847", { OWN(NUMBER("onnn,duty", 99)) } },
	{ "onnn,duty: must be one number", "lc75847", { OWN(NUMBERS("onnn,duty", 3, 4)) } },
	{ "onnn,bias: 4 is not in 2-3", "lc75844", { OWN(NUMBER("onnn,bias", 4)) } },
	{ "onnn,bias: is not allowed on the node of an lc75848", "lc75848",
	  { OWN(NUMBER("onnn,bias", 3)) } },
	{ "onnn,contrast: 7 is not in 0-6", "lc75847", { OWN(NUMBER("onnn,contrast", 7)) } },
	{ "onnn,refresh-ms: 19 is not 0, or in 20-", "lc75844",
	  { OWN(NUMBER("onnn,refresh-ms", 19)) } },
	{ "clock-frequency: 0 is not in 1000-", "lc75844", { OWN(NUMBER("clock-frequency", 0)) } },
	{ "ngpios: 1 is not in 0,2-4", "lc75854", { OWN(NUMBER("ngpios", 1)) } },
	{ "onnn,key-rows: 3 is not in 4-6", "lc75854", { OWN(NUMBER("onnn,key-rows", 3)) } },
	{ "onnn,key-rows: is not allowed on the node of an lc75808", "lc75808",
	  { OWN(NUMBER("onnn,key-rows", 5)) } },
	{ "onnn,duty: 9 is not in 8", "lc75808", { OWN(NUMBER("onnn,duty", 9)) } },
	{ "ngpios: 13 is not in 0-12", "lc75824", { OWN(NUMBER("ngpios", 13)) } },
	{ "autorepeat: is not allowed on the node of an lc75824", "lc75824",
	  { OWN(FLAG("autorepeat")) } },
	{ "lcd: reg: is missing", "ccb", { { }, { "lcd" } } },
	{ "linux,keycodes: 768 is not in 0-767", "lc75853",
	  { OWN(NUMBERS("linux,keycodes", 1, 768)) } },
	{ "linux,keycodes: has 31 numbers, not 1-30", "lc75853",
	  { OWN(NUMBERS("linux,keycodes", [30] = 1)) } },
	{ "onnn,font-width: 7 is not in 5-6", "lc75810", { OWN(NUMBER("onnn,font-width", 7)) } },
	{ "onnn,digits: 14 is not in 1-13", "lc75810",
	  { OWN(NUMBER("onnn,font-width", 6), NUMBER("onnn,digits", 14)) } },
	{ "onnn,digits: is missing, and must be in 1-16", "lc75710" },
	{ "onnn,digits: 17 is not in 1-16", "lc75711", { OWN(NUMBER("onnn,digits", 17)) } },
	{ "onnn,framebuffer: is not allowed on the node of an lc75712", "lc75712",
	  { OWN(FLAG("onnn,framebuffer")) } },
	{ "onnn,grid1-left: is not allowed on the node of an lc75810", "lc75810",
	  { OWN(FLAG("onnn,grid1-left")) } },
	{ "label: \"a/b\" is not a file name", "lc75844",
	  { OWN(PROPERTY_ENTRY_STRING("label", "a/b")) } },
	{ "line: has 1 nodes, not 0 at most", "lc75810", { { }, LINE() } },

	{ "line@0: digit, onnn,columns, onnn,pixels: has 0 of these", "lc75848", { { }, LINE() } },
	{ "line@1: reg: 1 is not in 0-0", "lc75844",
	  { { }, { "line@1", 0, { NUMBER("reg", 1) } } } },
	{ "digit@0: reg: is missing", "lc75844", { { }, LINE(), DIGIT(0, SEVEN(1)) } },
	{ "digit@1: reg: 0 is repeated", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(1)),
	    DIGIT(1, NUMBER("reg", 0), SEVEN(1)) } },
	{ "digit@2: reg: 2 is not in 0-1", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(1)),
	    DIGIT(2, NUMBER("reg", 2), SEVEN(1)) } },
	{ "digit@0: segments: has 3 numbers, not 7, 14 or 16", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), NUMBERS("segments", 1, 2, 3)) } },
	{ "digit@0: segments: 89 is not in 1-88", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(89)) } },
	{ "digit@0: segments: 8 is not in 9-88: its pin is a port", "lc75844",
	  { OWN(NUMBER("ngpios", 2)), LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(8)) } },
	{ "digit@0: segments: 121 is not in 1-120", "lc75853",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(121)) } },
	{ "digit@0: onnn,point: 319 is not in 1-318", "lc75847",
	  { OWN(NUMBER("onnn,duty", 3)), LINE(),
	    DIGIT(0, NUMBER("reg", 0), SEVEN(1), NUMBER("onnn,point", 319)) } },
	{ "digit@0: onnn,centre: 89 is not in 1-88", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(1), NUMBER("onnn,centre", 89)) } },
	{ "digit@0: onnn,pieces: 0 is not in 1-88", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(0), NUMBERS("onnn,pieces", 0, 2)) } },
	{ "digit@0: onnn,pieces: has 3 numbers, not pairs", "lc75844",
	  { { }, LINE(), DIGIT(0, NUMBER("reg", 0), SEVEN(1), NUMBERS("onnn,pieces", 1, 2, 3)) } },
	{ "digit@0: onnn,pieces: pair 2 must start with a number of segments", "lc75844",
	  { { }, LINE(),
	    DIGIT(0, NUMBER("reg", 0), SEVEN(1), NUMBERS("onnn,pieces", 1, 2, 3, 12)) } },
	{ "line@0: onnn,framebuffer: is for a dot matrix", "lc75844",
	  { { }, LINE(FLAG("onnn,framebuffer")), DIGIT(0, NUMBER("reg", 0), SEVEN(1)) } },

	{ "line@0: onnn,columns: 96 is not in 1-95", "lc75848",
	  { { }, LINE(NUMBERS("onnn,columns", 1, 96), ROWS) } },
	{ "line@0: onnn,columns: has 3 numbers, not <first last> pairs", "lc75848",
	  { { }, LINE(NUMBERS("onnn,columns", 1, 5, 7), ROWS) } },
	{ "line@0: onnn,columns: 5 is repeated", "lc75848",
	  { { }, LINE(NUMBERS("onnn,columns", 1, 5, 9, 4), ROWS) } },
	{ "line@0: onnn,rows: 9 is not in 1-8", "lc75848",
	  { { }, LINE(NUMBERS("onnn,columns", 1, 5), NUMBERS("onnn,rows", 1, 9)) } },
	{ "line@0: onnn,cell-width: 4 is not in 5-8", "lc75848",
	  { { }, LINE(NUMBERS("onnn,columns", 1, 5), ROWS, NUMBER("onnn,cell-width", 4)) } },
	{ "line@0: onnn,width: is missing", "lc75848",
	  { { }, LINE(NUMBERS("onnn,pixels", 1, 2)) } },
	{ "line@0: onnn,width: 0 is not in 1-255", "lc75848",
	  { { }, LINE(NUMBER("onnn,width", 0), NUMBERS("onnn,pixels", 1, 2)) } },
	{ "line@0: onnn,pixels: has 3 numbers, not whole rows of 2", "lc75848",
	  { { }, LINE(NUMBER("onnn,width", 2), NUMBERS("onnn,pixels", 1, 2, 3)) } },

#ifdef CONFIG_LC758XX_LEDS
	{ "led-0: segments: 0 is not in 1-156", "lc75823",
	  { { }, { "leds" }, LED(NUMBER("segments", 0)) } },
	{ "led-0: segments: has 0 numbers", "lc75823", { { }, { "leds" }, LED() } },
	{ "led-0: segments: 81 is not in 1-80", "lc75710",
	  { OWN(NUMBER("onnn,digits", 10)), { "leds" }, LED(NUMBER("segments", 81)) } },
	{ "led-0: segments: 12 is not one of anodes 1-3: its pin is a grid", "lc75710",
	  { OWN(NUMBER("onnn,digits", 16)), { "leds" }, LED(NUMBERS("segments", 11, 12)) } },
#endif
};

KUNIT_ARRAY_PARAM_DESC(refusal, refusal_cases, message);

static void test_refusal(struct kunit *test)
{
	static const struct fake_wiring gpio = { };
	const struct refusal_case *c = test->param_value;
	struct fake_board *board = fake_board_new(test, &gpio);

	KUNIT_EXPECT_FALSE(test, fake_board_probe(test, c->chip, c->nodes));
	KUNIT_EXPECT_EQ(test, fake_board_logged(board, ": error -"), 1);
	KUNIT_EXPECT_EQ(test, fake_board_logged(board, c->message), 1);
	KUNIT_EXPECT_STREQ(test, board->chip.frames, "");
}

static struct kunit_case firmware_tests[] = {
	KUNIT_CASE_PARAM(test_refusal, refusal_gen_params),
	{ }
};

static struct kunit_suite firmware_suite = {
	.name = "lc758xx_firmware",
	.test_cases = firmware_tests,
};

kunit_test_suite(firmware_suite);
