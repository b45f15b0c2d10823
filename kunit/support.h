/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Frames as text: hex bytes from the address on, packed least significant bit
 * first, with " | " between two frames. In what a test expects, a newline does
 * as well, and "00*3" is "00 00 00".
 */

#ifndef LC758XX_TESTS_SUPPORT_H
#define LC758XX_TESTS_SUPPORT_H

#include <kunit/test.h>

#include "chip/sent.h"
#include "chip/state.h"
#include "chip/table.h"

#define FRAMES_SIZE	2048

/* An encoder, with what it should send and what it has sent. */
struct encoding {
	struct lc758xx_config config;
	struct lc758xx_state want;
	struct lc758xx_sent sent;
	/* Of the last frame */
	unsigned int busy_us;
};

const struct lc758xx_chip *find_chip(const char *name);

void frames_append(char *frames, const struct ccb_frame *frame);
const char *frames_expand(struct kunit *test, const char *frames);

struct encoding *encoding_new(struct kunit *test, const char *name, unsigned int coms);
void encoding_light(struct kunit *test, struct encoding *e, const char *segments);
char *encode(struct kunit *test, struct encoding *e);

#define EXPECT_FRAMES(frames, expected) \
	KUNIT_EXPECT_STREQ(test, frames, frames_expand(test, expected))

#endif
