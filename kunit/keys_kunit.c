// SPDX-License-Identifier: GPL-2.0-only
/* Keys, from a fake chip's DO pin to the events of the input device */

#include <linux/delay.h>
#include <linux/input.h>
#include <linux/irq.h>
#include <linux/pm.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "core/display.h"
#include "fake-board.h"

/* Time enough for the slowest scan and a poll, or for the silence that ends a press. */
#define SETTLE_MS	200

#define KD(n)		BIT(n)

#define NODES(...)									\
	{										\
		{ .properties = {							\
			NUMBERS("linux,keycodes", KEY_F13, KEY_F14, KEY_F14,		\
				[19] = KEY_MODE, [24] = KEY_RADIO, [29] = KEY_CD),	\
			FLAG("wakeup-source"), __VA_ARGS__				\
		} },									\
		{ "line@0", 0, { NUMBER("reg", 0) } },					\
		{ "digit@0", 1, { NUMBER("reg", 0),					\
				  NUMBERS("segments", 1, 3, 5, 7, 9, 11, 13) } },	\
	}

static const struct fake_node cl_low[FAKE_NODES] = NODES();
static const struct fake_node cl_high[FAKE_NODES] = NODES(FLAG("onnn,cl-idle-high"));
static const struct fake_node repeats[FAKE_NODES] = NODES(FLAG("autorepeat"));

static const struct fake_wiring wirings[] = {
	{ "gpio, interrupt", .irq = true },
	{ "gpio, interrupt, CL resting high", .irq = true, .idle_high = true },
	{ "gpio, polled" },
	{ "gpio, polled, the slowest scan", .scan_ms = 64 },
	{ "spi mode 0, interrupt", .spi = true, .hz = 1000000, .irq = true },
	{ "spi mode 3, polled", .spi = true, .hz = 1000000, .mode = SPI_MODE_3, .idle_high = true },
};

KUNIT_ARRAY_PARAM_DESC(wiring, wirings, name);

/* Events as text: "KD25" is a scan code, "+385" a press, "*385" a repeat, "-385" a release. */
struct listener {
	struct input_handler handler;
	struct input_handle handle;
	struct device *parent;
	char events[256];
};

static void listener_event(struct input_handle *handle, unsigned int type, unsigned int code,
			   int value)
{
	char *events = container_of(handle, struct listener, handle)->events;
	size_t len = strlen(events), room = sizeof_field(struct listener, events) - len;

	if (type == EV_MSC && code == MSC_SCAN)
		snprintf(events + len, room, "KD%d ", value);
	else if (type == EV_KEY)
		snprintf(events + len, room, "%c%u ", "-+*"[value], code);
}

static int listener_connect(struct input_handler *handler, struct input_dev *input,
			    const struct input_device_id *id)
{
	struct listener *listener = container_of(handler, struct listener, handler);
	struct input_handle *handle = &listener->handle;

	if (input->dev.parent != listener->parent)
		return -ENODEV;

	*handle = (struct input_handle){ .dev = input, .handler = handler, .name = handler->name };

	return input_register_handle(handle) ?: input_open_device(handle);
}

static void listener_disconnect(struct input_handle *handle)
{
	input_close_device(handle);
	input_unregister_handle(handle);
}

KUNIT_DEFINE_ACTION_WRAPPER(listener_remove, input_unregister_handler, struct input_handler *);

static struct listener *listen_to(struct kunit *test, struct device *display)
{
	static const struct input_device_id ids[] = {
		{ .flags = INPUT_DEVICE_ID_MATCH_BUS, .bustype = BUS_HOST },
		{ }
	};
	struct listener *listener = kunit_kzalloc(test, sizeof(*listener), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, listener);
	listener->parent = display;
	listener->handler.name = "lc758xx-listener";
	listener->handler.id_table = ids;
	listener->handler.event = listener_event;
	listener->handler.connect = listener_connect;
	listener->handler.disconnect = listener_disconnect;

	KUNIT_ASSERT_EQ(test, input_register_handler(&listener->handler), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, listener_remove, &listener->handler),
			0);

	return listener;
}

static struct listener *keys_start(struct kunit *test, const struct fake_wiring *wiring)
{
	return listen_to(test, fake_board_start(test, wiring, "lc75853",
						wiring->idle_high ? cl_high : cl_low)->dev);
}

/* Hold @keys and no others. Returns the events since the last call. */
static const char *hold(struct kunit *test, struct listener *listener, u32 keys)
{
	struct fake_board *board = test->priv;
	char *events = kunit_kzalloc(test, sizeof(listener->events), GFP_KERNEL);
	unsigned int patience = keys == board->chip.pressed ? 0 : 10;

	KUNIT_ASSERT_NOT_NULL(test, events);
	fake_chip_press(&board->chip, keys);
	/* On a slow machine, scrolling can keep the bus busy for longer. */
	do {
		msleep(SETTLE_MS);
	} while (!READ_ONCE(listener->events[0]) && patience--);
	KUNIT_EXPECT_EQ(test, board->chip.unasked_reads, 0);

	strscpy(events, listener->events, sizeof(listener->events));
	listener->events[0] = '\0';

	return events;
}

static void test_press_hold_release(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(25)), "KD25 +385 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(25)), "");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD25 -385 ");
}

static void test_several_keys(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(1) | KD(30)), "KD1 +183 KD30 +383 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(20) | KD(30)), "KD1 -183 KD20 +373 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD20 -373 KD30 -383 ");
}

/* DO moves with every write, and the text moves every 10 ms. */
static void test_keys_while_text_scrolls(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);
	struct fake_board *board = test->priv;

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "scroll_step_ms", "10"), 0);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "");
	KUNIT_EXPECT_EQ(test, board->chip.reads, 0);

	for (unsigned int i = 0; i < 2; i++) {
		KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(20)), "KD20 +373 ");
		KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD20 -373 ");
	}
	KUNIT_EXPECT_GT(test, strlen(board->chip.frames), 1000);
}

static const struct fake_wiring shared_wirings[] = {
	{ "gpio, interrupt", .irq = true },
	{ "gpio, polled", .write_ns = 1000 },
	{ "spi, interrupt", .spi = true, .hz = 1000000, .irq = true },
};

KUNIT_ARRAY_PARAM_DESC(shared, shared_wirings, name);

/* DO moves with the other chip's writes, too. */
static void test_keys_while_another_chip_scrolls(struct kunit *test)
{
	struct fake_board *board = fake_board_start_shared(test, test->param_value);
	struct listener *listener = listen_to(test, board->second);

	fake_chip_take_frames(test, &board->chip);
	KUNIT_ASSERT_EQ(test, fake_board_write(test, "scroll_step_ms", "10"), 0);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "");
	KUNIT_EXPECT_EQ(test, board->chip.reads, 0);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(1)), "KD1 +183 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD1 -183 ");
	KUNIT_EXPECT_GT(test, strlen(board->chip.frames), 300);
}

static const struct {
	const char *chip;
} keyed_cases[] = { { "lc75808" }, { "lc75854" }, { "lc75883" } };

KUNIT_ARRAY_PARAM_DESC(keyed, keyed_cases, chip);

static void test_autorepeat(struct kunit *test)
{
	const typeof(keyed_cases[0]) *c = test->param_value;
	struct listener *listener;

	listener = listen_to(test, fake_board_start(test, &wirings[0], c->chip, repeats)->dev);
	KUNIT_EXPECT_MEMEQ(test, hold(test, listener, KD(25)), "KD25 +385 ", 10);
	KUNIT_EXPECT_MEMEQ(test, hold(test, listener, KD(25)), "*385 *385 ", 10);
	KUNIT_EXPECT_NOT_NULL(test, strstr(hold(test, listener, 0), "KD25 -385 "));
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "");
}

static void test_keys_in_power_save(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "power_save", "1"), 0);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(25)), "KD25 +385 ");
}

/* A read that the chip has not asked for. The caller keeps the driver's own away. */
static int read_keys(struct kunit *test, struct ccb_frame *frame)
{
	struct fake_board *board = test->priv;
	struct ccb *ccb = to_lc758xx(board->dev)->ccb;

	return ccb->read(ccb, frame, gpio_device_get_desc(board->gpio.gpiodev, FAKE_DO));
}

static void test_read_waits_for_do(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);
	struct fake_chip *chip = &((struct fake_board *)test->priv)->chip;
	struct lc758xx *lcd = dev_get_drvdata(listener->parent);
	struct ccb_frame frame = { .address = 0x43, .len = 4 };

	guard(mutex)(&lcd->bus_lock);

	KUNIT_EXPECT_EQ(test, read_keys(test, &frame), 0);
	KUNIT_EXPECT_EQ(test, chip->bits, 32);
	KUNIT_EXPECT_GE(test, chip->shortest[CL_TO_DO_READ], 1500);
}

/* The bytes are Roger Cheng's capture of a Toyota radio, which rests CL high. */
static void test_captured_reads(struct kunit *test)
{
	static const struct {
		u32 key;
		u8 bytes[4];
		const char *events;
	} captures[] = {
		{ KD(25), { 0x00, 0x00, 0x00, 0x01 }, "KD25 +385 " },
		{ KD(20), { 0x00, 0x00, 0x08, 0x00 }, "KD20 +373 " },
	};
	struct listener *listener = keys_start(test, &wirings[1]);
	struct fake_chip *chip = &((struct fake_board *)test->priv)->chip;
	struct lc758xx *lcd = dev_get_drvdata(listener->parent);

	for (unsigned int i = 0; i < ARRAY_SIZE(captures); i++) {
		struct ccb_frame frame = { .address = 0x43, .len = 4 };

		KUNIT_EXPECT_STREQ(test, hold(test, listener, captures[i].key), captures[i].events);

		scoped_guard(mutex, &lcd->bus_lock) {
			msleep(2 * chip->scan_ms);
			KUNIT_EXPECT_EQ(test, read_keys(test, &frame), 0);
		}
		KUNIT_EXPECT_MEMEQ(test, frame.data, captures[i].bytes, 4);
		hold(test, listener, 0);
	}
}

static void test_key_without_code_has_its_number(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(7)), "KD7 ");
}

static void test_shared_code_is_down_until_the_last_key_is_up(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(2) | KD(3)), "KD2 +184 KD3 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(3)), "KD2 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD3 -184 ");
}

static void test_all_ones_is_no_key(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, U32_MAX), "");
}

/* The chip asks once, and DO then gives @bits. */
static void glitch(struct fake_chip *chip, u32 bits)
{
	unsigned int reads = chip->reads;

	fake_chip_ask(chip, bits);
	for (unsigned int i = 0; i < 100 && READ_ONCE(chip->reads) == reads; i++)
		msleep(20);
}

static void test_pull_up_presses_nothing(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);
	struct fake_chip *chip = &((struct fake_board *)test->priv)->chip;

	for (unsigned int kd = 1; kd <= 30; kd++)
		glitch(chip, GENMASK(31, kd));
	/* The same twice, but far apart; and one that is over before the read is. */
	msleep(SETTLE_MS);
	glitch(chip, GENMASK(31, 30));
	glitch(chip, GENMASK(20, 2));

	KUNIT_EXPECT_EQ(test, chip->reads, 32);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "");
}

static void test_pulled_off_while_a_key_is_read(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(1)), "KD1 +183 ");
	glitch(&((struct fake_board *)test->priv)->chip, KD(1) | GENMASK(31, 29));

	msleep(SETTLE_MS);
	KUNIT_EXPECT_STREQ(test, listener->events, "KD1 -183 ");
}

static void test_last_keys_of_a_sleeping_chip(struct kunit *test)
{
	struct listener *listener = keys_start(test, test->param_value);

	KUNIT_EXPECT_STREQ(test, hold(test, listener, GENMASK(31, 28)), "KD28 KD29 KD30 +383 ");
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD28 KD29 KD30 -383 ");
}

static void test_bus_error_leaves_no_key_stuck(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);
	struct fake_board *board = test->priv;

	hold(test, listener, KD(25));
	WRITE_ONCE(board->fail_do, true);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(25)), "KD25 -385 ");

	WRITE_ONCE(board->fail_do, false);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, KD(25)), "KD25 +385 ");
}

#ifdef CONFIG_PM_SLEEP
static void test_key_that_wakes_is_reported(struct kunit *test)
{
	struct listener *listener = keys_start(test, &wirings[0]);
	struct fake_board *board = test->priv;
	struct irq_data *irq = irq_get_irq_data(board->chip.irq);
	const struct dev_pm_ops *pm = board->dev->driver->pm;

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "text", ""), 0);
	fake_chip_take_frames(test, &board->chip);
	KUNIT_ASSERT_EQ(test, pm->suspend(board->dev), 0);
	EXPECT_FRAMES(board->chip.frames, "42 00*5 c0 10 | 42 00*6 80 | 42 00*6 40");
	KUNIT_EXPECT_TRUE(test, irqd_is_wakeup_set(irq));
	KUNIT_EXPECT_FALSE(test, irqd_irq_disabled(irq));
	hold(test, listener, 0);
	KUNIT_EXPECT_EQ(test, board->dev->power.wakeup->event_count, 0);

	hold(test, listener, KD(25));
	KUNIT_EXPECT_EQ(test, board->dev->power.wakeup->event_count, 1);
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "");

	KUNIT_ASSERT_EQ(test, pm->resume(board->dev), 0);
	KUNIT_EXPECT_FALSE(test, irqd_is_wakeup_set(irq));
	KUNIT_EXPECT_STREQ(test, hold(test, listener, 0), "KD25 +385 KD25 -385 ");
}
#endif

static struct kunit_case keys_tests[] = {
	KUNIT_CASE_PARAM(test_press_hold_release, wiring_gen_params),
	KUNIT_CASE_PARAM(test_several_keys, wiring_gen_params),
	KUNIT_CASE_PARAM(test_keys_while_text_scrolls, wiring_gen_params),
	KUNIT_CASE_PARAM(test_keys_while_another_chip_scrolls, shared_gen_params),
	KUNIT_CASE_PARAM(test_autorepeat, keyed_gen_params),
	KUNIT_CASE_PARAM(test_keys_in_power_save, wiring_gen_params),
	KUNIT_CASE_PARAM(test_read_waits_for_do, wiring_gen_params),
	KUNIT_CASE(test_captured_reads),
	KUNIT_CASE(test_key_without_code_has_its_number),
	KUNIT_CASE(test_shared_code_is_down_until_the_last_key_is_up),
	KUNIT_CASE(test_all_ones_is_no_key),
	KUNIT_CASE_PARAM(test_pull_up_presses_nothing, wiring_gen_params),
	KUNIT_CASE(test_pulled_off_while_a_key_is_read),
	KUNIT_CASE_PARAM(test_last_keys_of_a_sleeping_chip, wiring_gen_params),
	KUNIT_CASE(test_bus_error_leaves_no_key_stuck),
#ifdef CONFIG_PM_SLEEP
	KUNIT_CASE(test_key_that_wakes_is_reported),
#endif
	{ }
};

static struct kunit_suite keys_suite = {
	.name = "lc758xx_keys",
	.test_cases = keys_tests,
	.attr.speed = KUNIT_SPEED_SLOW,
};

kunit_test_suite(keys_suite);
