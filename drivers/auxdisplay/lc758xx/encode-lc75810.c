// SPDX-License-Identifier: GPL-2.0-only
/*
 * The encoder of the LC75810, which takes instructions.
 *
 * DCRAM is used as two rings of 32 characters, with the glass as a window on
 * them. Scrolling moves the window and writes only what comes into it; rolling
 * moves it from one ring to the other.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/errno.h>
#include <linux/limits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "chip.h"

#define LC75810_RING		32
#define LC75810_LONGEST_RUN	16
/* An instruction costs as much as three characters, so shorter gaps are written through. */
#define LC75810_LONGEST_GAP	2

#define TECHNIQUE		0x8000
#define TECHNIQUE_OZ1		BIT(0)
#define TECHNIQUE_DW		BIT(2)
#define TECHNIQUE_DT		GENMASK(9, 8)
#define TECHNIQUE_FC		BIT(10)

#define ON_OFF			0x400000
#define ON_OFF_M		BIT(16)
#define ON_OFF_A		BIT(17)
#define ON_OFF_SC		BIT(18)
#define ON_OFF_BU		BIT(19)
#define ON_OFF_DARK		(ON_OFF | ON_OFF_SC)

#define ORIGIN			0x20000000
#define ORIGIN_HA		GENMASK(2, 0)
#define ORIGIN_VA		GENMASK(11, 8)
#define ORIGIN_DA		GENMASK(21, 16)

#define CONTRAST		0x1000
#define CONTRAST_CT		GENMASK(3, 0)
#define CONTRAST_CTC		BIT(8)

#define DCRAM			0xa0
#define DCRAM_IM2		BIT(1)
#define ALATCH			0x60
#define CGRAM			0xe0
#define CGRAM_WM		BIT(0)
#define CGRAM_ENTRY_BYTES	7

/* Execution times count in units of 13.5 us at 300 kHz, and the oscillator may run at half that. */
#define LC75810_BUSY_US(units)	(27 * (units))

static const struct {
	u8 len;
	u8 busy;
} lc75810_registers[LC75810_REGISTERS] = {
	[LC75810_TECHNIQUE] = { 2, 8 },
	[LC75810_ON_OFF] = { 3, 2 },
	[LC75810_ORIGIN] = { 4, 2 },
	[LC75810_CONTRAST] = { 2, 2 },
};

struct lc75810_job {
	const struct lc758xx_config *config;
	const struct lc758xx_state *want;
	struct lc758xx_sent *sent;
	struct lc75810_memory *memory;
	struct ccb_frame *frame;
	/* Where the window should be, and the DCRAM addresses in it. */
	u32 origin;
	u64 window;
};

/* Take the lowest address out of a set. */
static unsigned int lc75810_pop(u64 *set)
{
	unsigned int address = __ffs64(*set);

	*set &= *set - 1;

	return address;
}

static u64 lc75810_window(const struct lc758xx_config *config, u32 origin)
{
	unsigned int cells = lc758xx_driven_digits(config) + !!(origin & ORIGIN_HA);
	unsigned int first = FIELD_GET(ORIGIN_DA, origin);
	u64 ring = rol32(BIT(cells) - 1, first % LC75810_RING);

	if (origin & ORIGIN_VA)
		return ring << LC75810_RING | ring;

	return ring << (first & LC75810_RING);
}

static u64 lc75810_cell(const struct lc75810_job *job, unsigned int address)
{
	unsigned int first = FIELD_GET(ORIGIN_DA, job->origin);

	return job->want->cells[(address ^ first) / LC75810_RING][(address - first) % LC75810_RING];
}

static u64 lc75810_dots(const struct lc75810_job *job, unsigned int address)
{
	return lc75810_cell(job, address) & LC758XX_SHAPE_DOTS;
}

/* Only these codes are taken to be ASCII in the standard ROM. */
static int lc75810_rom_code(const struct lc75810_job *job, unsigned int address)
{
	u64 cell = lc75810_cell(job, address);
	int code = cell ? FIELD_GET(LC758XX_SHAPE_ASCII, cell) : ' ';

	if (job->config->custom_rom || code < ' ' || code > '}' || code == '\\')
		return -ENOENT;

	return code;
}

/* The code that draws the cell at @address, or -ENOENT while it has no CGRAM slot. */
static int lc75810_code(const struct lc75810_job *job, unsigned int address)
{
	int code = lc75810_rom_code(job, address);

	for (unsigned int slot = 0; code < 0 && slot < LC75810_CGRAM; slot++)
		if (job->memory->cgram_used & BIT(slot) &&
		    job->memory->cgram[slot] == lc75810_dots(job, address))
			code = slot;

	return code;
}

static bool lc75810_fits_cgram(const struct lc75810_job *job)
{
	u64 shapes[LC75810_CGRAM + 1];
	unsigned int count = 0;

	for (u64 rest = job->window; rest && count <= LC75810_CGRAM; ) {
		unsigned int address = lc75810_pop(&rest), i = 0;

		if (lc75810_rom_code(job, address) >= 0)
			continue;

		shapes[count] = lc75810_dots(job, address);
		while (shapes[i] != shapes[count])
			i++;
		count += i == count;
	}

	return count <= LC75810_CGRAM;
}

/* Between two characters more cells show than CGRAM may hold. The window then moves in jumps. */
static void lc75810_aim(struct lc75810_job *job)
{
	const struct lc758xx_position *at = &job->want->position;
	unsigned int first = at->row % 2 * LC75810_RING + at->column % LC75810_RING;

	job->origin = ORIGIN | FIELD_PREP(ORIGIN_DA, first) |
		      FIELD_PREP(ORIGIN_HA, at->dx) | FIELD_PREP(ORIGIN_VA, at->dy);
	job->window = lc75810_window(job->config, job->origin);

	if (!lc75810_fits_cgram(job)) {
		job->origin &= ~(ORIGIN_HA | ORIGIN_VA);
		job->window = lc75810_window(job->config, job->origin);
	}
}

static void lc75810_assign(struct lc75810_memory *memory, unsigned int slot, u64 dots)
{
	memory->cgram[slot] = dots;
	memory->cgram_used |= BIT(slot);
	memory->cgram_due |= BIT(slot);
}

/* The slots that are wanted, or that are on the glass now. */
static u16 lc75810_taken_slots(const struct lc75810_job *job)
{
	const struct lc75810_memory *memory = job->memory;
	u64 rest = lc75810_window(job->config, memory->registers[LC75810_ORIGIN]);
	u16 taken = 0;

	while (rest && !job->sent->garbled) {
		u8 code = memory->dcram[lc75810_pop(&rest)];

		if (code < LC75810_CGRAM)
			taken |= BIT(code);
	}

	for (rest = job->window; rest; ) {
		int code = lc75810_code(job, lc75810_pop(&rest));

		if (code >= 0 && code < LC75810_CGRAM)
			taken |= BIT(code);
	}

	return taken;
}

/* Give out free slots in rotation. Returns the addresses that are left without. */
static u64 lc75810_assign_free(const struct lc75810_job *job)
{
	struct lc75810_memory *memory = job->memory;
	u16 taken = lc75810_taken_slots(job);
	u64 waiting = 0;

	for (u64 rest = job->window; rest; ) {
		unsigned int address = lc75810_pop(&rest);

		if (lc75810_code(job, address) >= 0)
			continue;

		if (taken == U16_MAX) {
			waiting |= BIT_ULL(address);
			continue;
		}

		while (taken & BIT(memory->next_slot))
			memory->next_slot = (memory->next_slot + 1) % LC75810_CGRAM;
		taken |= BIT(memory->next_slot);
		lc75810_assign(memory, memory->next_slot, lc75810_dots(job, address));
	}

	return waiting;
}

/* With no slot free, a cell takes over the one it shows, unless another cell needs that. */
static void lc75810_assign_in_place(const struct lc75810_job *job, u64 waiting)
{
	struct lc75810_memory *memory = job->memory;

	while (waiting && memory->registers[LC75810_ORIGIN] == job->origin) {
		unsigned int address = lc75810_pop(&waiting), slot = memory->dcram[address];
		bool usable = slot < LC75810_CGRAM && lc75810_code(job, address) < 0;
		u64 dots = lc75810_dots(job, address);

		for (u64 rest = job->window; rest && usable; ) {
			unsigned int other = lc75810_pop(&rest);

			usable = memory->dcram[other] != slot || lc75810_dots(job, other) == dots;
		}

		if (usable)
			lc75810_assign(memory, slot, dots);
	}
}

static bool lc75810_finish(const struct lc75810_job *job, unsigned int len, unsigned int busy)
{
	job->frame->address = job->config->chip->address;
	job->frame->len = len;
	job->frame->busy_us = LC75810_BUSY_US(busy);

	return true;
}

static bool lc75810_put(const struct lc75810_job *job, enum lc75810_register reg, u32 value)
{
	struct lc75810_memory *memory = job->memory;

	if (memory->registers[reg] == value && !(memory->registers_due & BIT(reg)))
		return false;

	memory->registers[reg] = value;
	memory->registers_due &= ~BIT(reg);
	put_unaligned_le32(value, job->frame->data);

	return lc75810_finish(job, lc75810_registers[reg].len, lc75810_registers[reg].busy);
}

static bool lc75810_put_cgram(const struct lc75810_job *job)
{
	struct lc75810_memory *memory = job->memory;
	unsigned int count = 0;
	u8 *data = job->frame->data;

	for (; memory->cgram_due && count < 2; count++, data += CGRAM_ENTRY_BYTES) {
		unsigned int slot = __ffs(memory->cgram_due);

		memory->cgram_due &= ~BIT(slot);
		put_unaligned_le64(memory->cgram[slot], data);
		data[CGRAM_ENTRY_BYTES - 1] = slot;
	}
	if (!count)
		return false;

	*data = CGRAM | (count == 2 ? CGRAM_WM : 0);

	return lc75810_finish(job, count * CGRAM_ENTRY_BYTES + 1, count + 1);
}

static bool lc75810_put_dcram(const struct lc75810_job *job)
{
	struct lc75810_memory *memory = job->memory;
	unsigned int first, count = 1;
	u64 due = memory->dcram_due;
	u8 codes[LC75810_DCRAM];

	memcpy(codes, memory->dcram, sizeof(codes));
	for (u64 rest = job->window; rest; ) {
		unsigned int address = lc75810_pop(&rest);
		int code = lc75810_code(job, address);

		if (code >= 0 && code != codes[address]) {
			codes[address] = code;
			due |= BIT_ULL(address);
		}
	}
	if (!due)
		return false;

	/* What follows the end of a ring is not documented, so a run stops there. */
	for (first = lc75810_pop(&due); due; ) {
		unsigned int next = lc75810_pop(&due);

		if (next - first - count > LC75810_LONGEST_GAP ||
		    next - first >= LC75810_LONGEST_RUN || (next ^ first) & LC75810_RING)
			break;
		count = next - first + 1;
	}

	memcpy(memory->dcram + first, codes + first, count);
	memory->dcram_due &= ~GENMASK_ULL(first + count - 1, first);

	memcpy(job->frame->data, codes + first, count);
	job->frame->data[count] = first;
	job->frame->data[count + 1] = DCRAM | (count > 1 ? DCRAM_IM2 : 0);

	return lc75810_finish(job, count + 2, count + 1);
}

static bool lc75810_put_alatch(const struct lc75810_job *job)
{
	struct lc75810_memory *memory = job->memory;
	u8 *data = job->frame->data;

	memset(data, 0, LC75810_ALATCH_BYTES);
	for (unsigned int pin = 0; pin < job->want->duty->pins; pin++)
		if (test_bit(LC758XX_PLACE(pin, 0), job->want->picture))
			data[pin / BITS_PER_BYTE] |= BIT(pin % BITS_PER_BYTE);

	if (!memory->alatch_due && !memcmp(memory->alatch, data, LC75810_ALATCH_BYTES))
		return false;

	memory->alatch_due = false;
	memcpy(memory->alatch, data, LC75810_ALATCH_BYTES);
	data[LC75810_ALATCH_BYTES] = ALATCH;

	return lc75810_finish(job, LC75810_ALATCH_BYTES + 1, 2);
}

static bool lc75810_put_contrast(const struct lc75810_job *job)
{
	unsigned int bits = lc758xx_contrast_bits(job->config->chip, job->want->contrast);

	return lc75810_put(job, LC75810_CONTRAST, CONTRAST | (bits & CONTRAST_CT) |
			   (bits > CONTRAST_CT ? CONTRAST_CTC : 0));
}

static bool lc75810_put_on_off(const struct lc75810_job *job)
{
	const struct lc758xx_state *want = job->want;
	u32 value = ON_OFF_DARK;

	if (!job->sent->garbled)
		value = ON_OFF | ON_OFF_M | ON_OFF_A | want->digit_mask |
			(want->blank ? ON_OFF_SC : 0);

	return lc75810_put(job, LC75810_ON_OFF, value | (want->power_save ? ON_OFF_BU : 0));
}

/* For a change that cannot be made without showing something wrong. */
static bool lc75810_go_dark(const struct lc75810_job *job)
{
	job->sent->garbled = true;

	return lc75810_put_on_off(job);
}

static bool lc75810_put_technique(const struct lc75810_job *job)
{
	const u32 *registers = job->memory->registers;
	u32 value = TECHNIQUE | TECHNIQUE_OZ1 | FIELD_PREP(TECHNIQUE_DT, job->want->duty->dt) |
		    (job->config->font_width == 6 ? TECHNIQUE_DW : 0) |
		    (job->want->double_rate ? TECHNIQUE_FC : 0);

	/* In the middle of a roll, the window may be on a dot row that the new duty lacks. */
	if ((value ^ registers[LC75810_TECHNIQUE]) & TECHNIQUE_DT &&
	    registers[LC75810_ORIGIN] & ORIGIN_VA)
		return lc75810_put(job, LC75810_ORIGIN, registers[LC75810_ORIGIN] & ~ORIGIN_VA);

	return lc75810_put(job, LC75810_TECHNIQUE, value);
}

/* Everything that a sleeping chip ignores. In the dark this is the datasheet's start order. */
static bool lc75810_put_content(const struct lc75810_job *job)
{
	u64 waiting = lc75810_assign_free(job);

	if (lc75810_put_technique(job) || (!job->sent->garbled && lc75810_put_cgram(job)) ||
	    lc75810_put_dcram(job) || lc75810_put_alatch(job))
		return true;

	lc75810_assign_in_place(job, waiting);

	return lc75810_put_cgram(job) ||
	       (waiting ? lc75810_go_dark(job) : lc75810_put(job, LC75810_ORIGIN, job->origin));
}

static bool lc75810_content_is_stale(const struct lc75810_job *job)
{
	struct lc758xx_sent sent = *job->sent;
	struct lc75810_job trial = *job;

	trial.sent = &sent;
	trial.memory = &sent.memory;

	return lc75810_put_content(&trial);
}

/* Slots keep their shapes, so sending everything again changes nothing on the glass. */
static void lc75810_start_over(struct lc758xx_sent *sent)
{
	struct lc75810_memory *memory = &sent->memory;

	if (sent->garbled)
		memset(memory->dcram, ' ', sizeof(memory->dcram));

	memory->dcram_due = U64_MAX;
	memory->cgram_due = memory->cgram_used;
	memory->alatch_due = true;
	memory->registers_due = GENMASK(LC75810_REGISTERS - 1, 0);

	if (sent->held) {
		memory->registers[LC75810_ON_OFF] = ON_OFF_DARK;
		memory->registers_due &= ~BIT(LC75810_ON_OFF);
	}

	sent->held = false;
	sent->known = true;
}

bool lc758xx_encode_lc75810(const struct lc758xx_config *config,
			    const struct lc758xx_state *want,
			    struct lc758xx_sent *sent, struct ccb_frame *frame)
{
	struct lc75810_job job = {
		.config = config,
		.want = want,
		.sent = sent,
		.memory = &sent->memory,
		.frame = frame,
	};

	if (!sent->known)
		lc75810_start_over(sent);

	if (want->power_save)
		return lc75810_put_on_off(&job) || lc75810_put_contrast(&job);

	lc75810_aim(&job);

	if (sent->memory.registers[LC75810_ON_OFF] & ON_OFF_BU && lc75810_content_is_stale(&job))
		return lc75810_go_dark(&job);

	if (lc75810_put_on_off(&job) || lc75810_put_content(&job) || lc75810_put_contrast(&job))
		return true;

	sent->garbled = false;

	return lc75810_put_on_off(&job);
}
