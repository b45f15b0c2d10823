/* SPDX-License-Identifier: GPL-2.0-only */
/* A chip's side of the bus: it takes in frames, times every interval, and scans keys. */

#ifndef LC758XX_TESTS_FAKE_CHIP_H
#define LC758XX_TESTS_FAKE_CHIP_H

#include <linux/ktime.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include "support.h"

enum fake_pin { FAKE_CE, FAKE_CL, FAKE_DI, FAKE_INH, FAKE_DO, FAKE_PINS };

enum fake_interval {
	CL_HIGH,
	CL_LOW,
	CL_PERIOD,
	DI_SETUP,
	DI_HOLD,
	CL_TO_CE_RISE,
	CE_RISE_TO_CL,
	CL_TO_CE_FALL,
	CE_FALL_TO_CL,
	CE_FALL_TO_INH,
	INH_LOW,
	INH_RISE_TO_CL,
	CL_TO_DO_READ,
	FAKE_INTERVALS
};

struct fake_chip {
	/* Protects the members below it. */
	spinlock_t lock;
	bool levels[FAKE_PINS];
	/* When each pin last moved, and CL last rose; 0 for long ago */
	u64 moved[FAKE_PINS];
	u64 rose;
	/* U64_MAX until one is seen */
	u64 shortest[FAKE_INTERVALS];

	struct ccb_frame frame;
	unsigned int bits;
	char frames[FRAMES_SIZE];
	/* How much of @frames there was when INH last rose */
	size_t frames_at_inh;

	/* Bit n is KDn. */
	u32 pressed;
	u32 scanned;
	u32 shifting;
	bool request;
	/* When the scan under way ends, or 0 */
	ktime_t scan_ends;
	unsigned int reads;
	unsigned int unasked_reads;

	unsigned int scan_ms;
	/* DO's falling edge, or 0 */
	int irq;
	struct delayed_work scan_work;
};

void fake_chip_init(struct fake_chip *chip);
void fake_chip_set(struct fake_chip *chip, enum fake_pin pin, bool level, u64 now);
bool fake_chip_get(struct fake_chip *chip, enum fake_pin pin, u64 now);
void fake_chip_press(struct fake_chip *chip, u32 keys);
void fake_chip_ask(struct fake_chip *chip, u32 bits);
char *fake_chip_take_frames(struct kunit *test, struct fake_chip *chip);

#endif
