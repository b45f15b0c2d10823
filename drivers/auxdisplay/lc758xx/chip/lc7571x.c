// SPDX-License-Identifier: GPL-2.0-only
/*
 * The encoder of the LC75710, LC75711 and LC75712, which drive fluorescent tubes.
 *
 * The tube is a window on the ring of DCRAM. Scrolling writes what comes into
 * it, and then moves it. Grids count from 0 here, and are the pins of places.
 */

#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/unaligned.h>

#include "chip/sent.h"
#include "chip/state.h"

/* These are M, A and every G bit, with O = 0 and with BC = 0. */
#define OFF			0x16ffff
#define NO_BLINK		0xb8ffff

#define ON			0x170000
#define GRID_COUNT		0x300000
#define SET_AC			0x400000
#define INTENSITY		0x500000
#define DCRAM			0x600000
#define ADRAM			0x700000
#define FIRST_BYTE		GENMASK(7, 0)
#define SECOND_BYTE		GENMASK(15, 8)
#define LAST_NIBBLE		GENMASK(19, 16)

#define CGRAM			BIT_ULL(55)
#define CGRAM_CA		GENMASK_ULL(47, 40)
#define CGRAM_CD		GENMASK_ULL(34, 0)

#define LC7571X_SLOTS		8
/* 18 us at 2.7 MHz, and the oscillator may run at 1 MHz. */
#define LC7571X_BUSY_US		50

struct lc7571x_job {
	const struct lc758xx_config *config;
	const struct lc758xx_state *want;
	struct lc7571x_memory *memory;
	struct ccb_frame *frame;
};

static bool lc7571x_finish(const struct lc7571x_job *job, u64 instruction, unsigned int len)
{
	put_unaligned_le64(instruction, job->frame->data);
	job->frame->address = job->config->chip->address;
	job->frame->len = len;
	job->frame->busy_us = LC7571X_BUSY_US;

	return true;
}

static bool lc7571x_put(const struct lc7571x_job *job, u32 *last, u32 instruction)
{
	if (*last == instruction)
		return false;

	*last = instruction;

	return lc7571x_finish(job, instruction, 3);
}

/* The DCRAM address of the first grid */
static unsigned int lc7571x_origin(const struct lc7571x_job *job)
{
	u8 column = job->want->position.column;

	return (u8)(job->config->grid1_left ? column : -column) % LC7571X_DCRAM;
}

static int lc7571x_code(const struct lc7571x_job *job, u64 shape)
{
	int code = lc758xx_rom_code(shape, false);

	return code < 0 ? lc758xx_cgram_find(&job->memory->cgram, shape & CGRAM_CD) : code;
}

/* Give out, from the left, the slots that are neither wanted nor on the tube. */
static void lc7571x_assign(const struct lc7571x_job *job)
{
	struct lc7571x_memory *memory = job->memory;
	unsigned int origin = FIELD_GET(SECOND_BYTE, memory->ac);
	const u64 *cells = job->want->cells[0];
	u16 free = BIT(LC7571X_SLOTS) - 1;

	for (unsigned int i = 0; i < job->config->digits; i++) {
		u32 shown = memory->dcram[(origin + i) % LC7571X_DCRAM];
		int wanted = lc7571x_code(job, cells[i]);

		if (shown && (shown & FIRST_BYTE) < LC7571X_SLOTS)
			free &= ~BIT(shown & FIRST_BYTE);
		if (wanted >= 0 && wanted < LC7571X_SLOTS)
			free &= ~BIT(wanted);
	}

	for (unsigned int i = 0; i < job->config->digits; i++)
		if (lc7571x_code(job, cells[i]) < 0)
			lc758xx_cgram_take(&memory->cgram, &free, cells[i] & CGRAM_CD);
}

static bool lc7571x_put_cgram(const struct lc7571x_job *job)
{
	struct lc758xx_cgram *cgram = &job->memory->cgram;
	u64 slot;

	if (!cgram->due)
		return false;

	slot = lc758xx_cgram_pop(cgram);

	return lc7571x_finish(job, CGRAM | FIELD_PREP(CGRAM_CA, slot) | cgram->dots[slot], 7);
}

/* A shape with no slot shows as the nearest in the ROM, until one comes free. */
static bool lc7571x_put_dcram(const struct lc7571x_job *job)
{
	for (unsigned int i = 0; i < job->config->digits; i++) {
		unsigned int grid = job->config->grid1_left ? i : job->config->digits - 1 - i;
		unsigned int address = (lc7571x_origin(job) + grid) % LC7571X_DCRAM;
		u64 shape = job->want->cells[0][i];
		int code = lc7571x_code(job, shape);

		if (code < 0)
			code = lc758xx_rom_code(shape & ~LC758XX_SHAPE_NEAR, false);

		if (lc7571x_put(job, &job->memory->dcram[address],
				DCRAM | FIELD_PREP(SECOND_BYTE, address) | (code < 0 ? '?' : code)))
			return true;
	}

	return false;
}

static bool lc7571x_put_adram(const struct lc7571x_job *job)
{
	for (unsigned int grid = 0; grid < job->config->digits; grid++) {
		unsigned int anodes = bitmap_read(job->want->picture, LC758XX_PLACE(grid, 0),
						  LC7571X_ANODES);

		if (lc7571x_put(job, &job->memory->adram[grid], ADRAM |
				FIELD_PREP(LAST_NIBBLE, grid) | FIELD_PREP(SECOND_BYTE, anodes)))
			return true;
	}

	return false;
}

/* In the dark this is the datasheet's start order. In the light a shape goes before its code. */
static bool lc7571x_put_content(const struct lc7571x_job *job)
{
	struct lc7571x_memory *memory = job->memory;

	lc7571x_assign(job);

	return lc7571x_put(job, &memory->blink, NO_BLINK) ||
	       (!memory->dark && lc7571x_put_cgram(job)) ||
	       lc7571x_put_dcram(job) || lc7571x_put_adram(job) || lc7571x_put_cgram(job) ||
	       lc7571x_put(job, &memory->ac, SET_AC | FIELD_PREP(SECOND_BYTE, lc7571x_origin(job)));
}

static u32 lc7571x_on_off(const struct lc7571x_job *job)
{
	unsigned int digits = job->config->digits;
	u16 mask = job->want->digit_mask & (BIT(digits) - 1);

	if (job->want->blank)
		return OFF;

	return ON | (job->config->grid1_left ? mask : bitrev16(mask) >> (LC7571X_GRIDS - digits));
}

/* The datasheet wants these three together. */
static bool lc7571x_put_settings(const struct lc7571x_job *job)
{
	u32 grids = GRID_COUNT | FIELD_PREP(LAST_NIBBLE, job->config->digits % LC7571X_GRIDS);
	u32 intensity = INTENSITY | FIELD_PREP(SECOND_BYTE, job->want->brightness);
	struct lc7571x_memory *memory = job->memory;
	u32 on_off = lc7571x_on_off(job);

	if (memory->on_off && (memory->on_off != on_off || memory->intensity != intensity)) {
		memory->grids = 0;
		memory->intensity = 0;
		memory->on_off = 0;
	}

	if (lc7571x_put(job, &memory->grids, grids) ||
	    lc7571x_put(job, &memory->intensity, intensity))
		return true;

	memory->dark = on_off == OFF;

	return lc7571x_put(job, &memory->on_off, on_off);
}

/* Slots keep their shapes, so sending everything again changes nothing on the tube. */
static void lc7571x_start_over(struct lc758xx_sent *sent)
{
	sent->tube = (struct lc7571x_memory){ .cgram = sent->tube.cgram, .dark = sent->held };
	sent->tube.cgram.due = sent->tube.cgram.used;
	sent->held = false;
	sent->known = true;
}

bool lc758xx_encode_lc7571x(const struct lc758xx_config *config,
			    const struct lc758xx_state *want,
			    struct lc758xx_sent *sent, struct ccb_frame *frame)
{
	const struct lc7571x_job job = { config, want, &sent->tube, frame };

	if (!sent->known)
		lc7571x_start_over(sent);

	if (!sent->tube.dark && (sent->garbled || want->blank || want->power_save)) {
		sent->tube.dark = true;
		sent->tube.on_off = OFF;

		return lc7571x_finish(&job, OFF, 3);
	}

	/* The chip cannot sleep, but the bus can. */
	if (want->power_save)
		return false;

	if (lc7571x_put_content(&job))
		return true;

	sent->garbled = false;

	return lc7571x_put_settings(&job);
}
