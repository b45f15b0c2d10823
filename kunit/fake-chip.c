// SPDX-License-Identifier: GPL-2.0-only
/* A chip's side of the bus. A time of 0 is one that is not known. */

#include <linux/cleanup.h>
#include <linux/irq.h>
#include <linux/jiffies.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "fake-chip.h"

#define KEY_ADDRESS	0x43

static void measure(struct fake_chip *chip, enum fake_interval interval, u64 since, u64 now)
{
	if (since && now)
		chip->shortest[interval] = min(chip->shortest[interval],
					       now > since ? now - since : 0);
}

/* DO is open drain. During a write it follows DI, as a real one does not keep still either. */
static void drive_do(struct fake_chip *chip)
{
	bool level = !chip->request;

	if (chip->levels[FAKE_CE])
		level = chip->frame.address == KEY_ADDRESS ? chip->shifting & 1 :
							     chip->levels[FAKE_DI];

	if (chip->levels[FAKE_DO] && !level && chip->irq)
		generic_handle_irq_safe(chip->irq);
	chip->levels[FAKE_DO] = level;
}

static void start_scan(struct fake_chip *chip)
{
	if (chip->pressed && !chip->request && !chip->scan_ends) {
		chip->scan_ends = ktime_add_ms(ktime_get(), chip->scan_ms);
		mod_delayed_work(system_highpri_wq, &chip->scan_work,
				 msecs_to_jiffies(chip->scan_ms));
	}
}

/* The chip asks for a read at the end of each scan that finds a key, and then waits for it. */
static void end_scan(struct fake_chip *chip)
{
	chip->scan_ends = 0;
	chip->scanned = chip->pressed;
	chip->request = chip->pressed;
	drive_do(chip);
}

static void scan_work(struct work_struct *work)
{
	struct fake_chip *chip = container_of(work, struct fake_chip, scan_work.work);

	guard(spinlock_irqsave)(&chip->lock);

	if (chip->scan_ends)
		end_scan(chip);
}

static void move_ce(struct fake_chip *chip, bool level, u64 now)
{
	bool reading = chip->frame.address == KEY_ADDRESS;

	measure(chip, level ? CL_TO_CE_RISE : CL_TO_CE_FALL, chip->moved[FAKE_CL], now);

	if (level) {
		chip->frame = (struct ccb_frame){ .address = chip->frame.address };
		chip->bits = 0;
		chip->shifting = chip->scanned;
		chip->unasked_reads += reading && !chip->request;
	} else if (reading) {
		chip->reads++;
		chip->request = false;
		start_scan(chip);
	} else {
		chip->frame.len = min(chip->bits / BITS_PER_BYTE, CCB_MAX_BYTES);
		frames_append(chip->frames, &chip->frame);
	}
}

static void move_cl(struct fake_chip *chip, bool level, u64 now)
{
	bool di = chip->levels[FAKE_DI], ce = chip->levels[FAKE_CE];

	measure(chip, level ? CL_LOW : CL_HIGH, chip->moved[FAKE_CL], now);
	measure(chip, ce ? CE_RISE_TO_CL : CE_FALL_TO_CL, chip->moved[FAKE_CE], now);

	if (chip->levels[FAKE_INH])
		measure(chip, INH_RISE_TO_CL, chip->moved[FAKE_INH], now);

	if (!level) {
		chip->shifting >>= 1;
		return;
	}

	measure(chip, DI_SETUP, chip->moved[FAKE_DI], now);
	measure(chip, CL_PERIOD, chip->rose, now);
	chip->rose = now;

	if (!ce)
		chip->frame.address = chip->frame.address >> 1 | di << 7;
	else if (chip->bits < CCB_MAX_BYTES * BITS_PER_BYTE)
		chip->frame.data[chip->bits / BITS_PER_BYTE] |= di << chip->bits % BITS_PER_BYTE;
	chip->bits += ce;
}

void fake_chip_set(struct fake_chip *chip, enum fake_pin pin, bool level, u64 now)
{
	guard(spinlock_irqsave)(&chip->lock);

	if (chip->levels[pin] == level)
		return;

	if (pin == FAKE_CE) {
		move_ce(chip, level, now);
	} else if (pin == FAKE_CL) {
		move_cl(chip, level, now);
	} else if (pin == FAKE_DI) {
		measure(chip, DI_HOLD, chip->rose, now);
	} else if (level) {
		measure(chip, CE_FALL_TO_INH, chip->moved[FAKE_CE], now);
		measure(chip, INH_LOW, chip->moved[FAKE_INH], now);
		chip->frames_at_inh = strlen(chip->frames);
	}

	chip->levels[pin] = level;
	chip->moved[pin] = now;
	drive_do(chip);
}

bool fake_chip_get(struct fake_chip *chip, enum fake_pin pin, u64 now)
{
	guard(spinlock_irqsave)(&chip->lock);

	/* The work can be late on a busy machine, as a real chip cannot. */
	if (chip->scan_ends && ktime_after(ktime_get(), chip->scan_ends))
		end_scan(chip);

	if (pin == FAKE_DO) {
		measure(chip, CL_TO_DO_READ, chip->moved[FAKE_CL], now);
		measure(chip, CL_TO_DO_READ, chip->moved[FAKE_CE], now);
	}

	return chip->levels[pin];
}

void fake_chip_press(struct fake_chip *chip, u32 keys)
{
	guard(spinlock_irqsave)(&chip->lock);

	chip->pressed = keys;
	start_scan(chip);
}

/* Ask for one read, which gives @bits, and say no more. */
void fake_chip_ask(struct fake_chip *chip, u32 bits)
{
	guard(spinlock_irqsave)(&chip->lock);

	chip->pressed = bits;
	end_scan(chip);
	chip->pressed = 0;
}

/* The frames since the last call. */
char *fake_chip_take_frames(struct kunit *test, struct fake_chip *chip)
{
	char *frames = kunit_kzalloc(test, FRAMES_SIZE, GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, frames);

	guard(spinlock_irqsave)(&chip->lock);

	strscpy(frames, chip->frames, FRAMES_SIZE);
	chip->frames[0] = '\0';

	return frames;
}

/* INH floats high, and a scan takes 800 periods of a 50 kHz oscillator. */
void fake_chip_init(struct fake_chip *chip)
{
	spin_lock_init(&chip->lock);
	memset(chip->shortest, 0xff, sizeof(chip->shortest));
	chip->levels[FAKE_INH] = true;
	chip->levels[FAKE_DO] = true;
	chip->scan_ms = 16;
	INIT_DELAYED_WORK(&chip->scan_work, scan_work);
}
