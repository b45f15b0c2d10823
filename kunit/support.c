// SPDX-License-Identifier: GPL-2.0-only
/* Running an encoder, and its frames as text */

#include <linux/bitmap.h>
#include <linux/module.h>
#include <linux/sprintf.h>
#include <linux/string.h>

#include "support.h"

#define MOST_FRAMES	64

static void *zeroed(struct kunit *test, size_t size)
{
	void *memory = kunit_kzalloc(test, size, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, memory);

	return memory;
}

const struct lc758xx_chip *find_chip(const char *name)
{
	for (const struct spi_device_id *id = lc758xx_spi_ids; id->name[0]; id++)
		if (!strcmp(id->name, name))
			return (const void *)id->driver_data;

	return NULL;
}

void frames_append(char *frames, const struct ccb_frame *frame)
{
	size_t len = strlen(frames);

	snprintf(frames + len, FRAMES_SIZE - len, "%s%02x %*ph", len ? " | " : "", frame->address,
		 frame->len, frame->data);
}

const char *frames_expand(struct kunit *test, const char *frames)
{
	char *text = zeroed(test, FRAMES_SIZE);
	size_t len = 0;

	while (*frames) {
		unsigned int count;
		int used;

		if (len >= 2 && sscanf(frames, "*%u%n", &count, &used) == 1) {
			char byte[] = { text[len - 2], text[len - 1], '\0' };

			while (--count)
				len += scnprintf(text + len, FRAMES_SIZE - len, " %s", byte);
			frames += used;
		} else if (*frames == '\n') {
			len += scnprintf(text + len, FRAMES_SIZE - len, " | ");
			frames++;
		} else {
			len += scnprintf(text + len, FRAMES_SIZE - len, "%c", *frames++);
		}
	}

	return text;
}

/* A chip fresh from power-up, with INH or RES wired, that is to show nothing. */
struct encoding *encoding_new(struct kunit *test, const char *name, unsigned int coms)
{
	const struct lc758xx_chip *chip = find_chip(name);
	struct encoding *e = zeroed(test, sizeof(*e));

	KUNIT_ASSERT_NOT_NULL(test, chip);
	e->config.chip = chip;
	e->config.key_pins = 2;
	e->want.duty = lc758xx_find_duty(chip, coms);
	e->want.contrast = chip->contrast ? chip->contrast->max : 0;
	e->sent.garbled = true;
	e->sent.held = true;
	KUNIT_ASSERT_NOT_NULL(test, e->want.duty);

	return e;
}

void encoding_light(struct kunit *test, struct encoding *e, const char *segments)
{
	DECLARE_BITMAP(lit, LC758XX_MAX_SEGMENTS + 1);
	unsigned int n;

	KUNIT_ASSERT_EQ(test, bitmap_parselist(segments, lit, LC758XX_MAX_SEGMENTS + 1), 0);
	for_each_set_bit(n, lit, LC758XX_MAX_SEGMENTS + 1)
		__set_bit(lc758xx_place(e->config.chip, e->want.duty, n), e->want.picture);
}

/* Returns all that the encoder has to send. */
char *encode(struct kunit *test, struct encoding *e)
{
	char *frames = zeroed(test, FRAMES_SIZE);
	unsigned int count = 0;
	struct ccb_frame frame;

	while (e->config.chip->encode(&e->config, &e->want, &e->sent, &frame)) {
		KUNIT_ASSERT_LT(test, count++, MOST_FRAMES);
		frames_append(frames, &frame);
		e->busy_us = frame.busy_us;
	}

	return frames;
}

MODULE_AUTHOR("lc758xx contributors");
MODULE_DESCRIPTION("KUnit tests for the LC758xx driver");
MODULE_IMPORT_NS("EXPORTED_FOR_KUNIT_TESTING");
MODULE_LICENSE("GPL");
