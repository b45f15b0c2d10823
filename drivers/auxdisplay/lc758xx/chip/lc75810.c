// SPDX-License-Identifier: GPL-2.0-only
/* The encoder of the LC75810, which takes instructions */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>
#include <linux/limits.h>
#include <linux/string.h>
#include <linux/unaligned.h>

#include "chip/lc75810-window.h"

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
	struct lc758xx_cgram *cgram = &job->memory->cgram;
	unsigned int count = 0;
	u8 *data = job->frame->data;

	for (; cgram->due && count < 2; count++, data += CGRAM_ENTRY_BYTES) {
		unsigned int slot = lc758xx_cgram_pop(cgram);

		put_unaligned_le64(cgram->dots[slot], data);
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
	bool may_sleep = job->memory->registers[LC75810_ON_OFF] & ON_OFF_BU ||
			 job->memory->registers_due & BIT(LC75810_ON_OFF);
	u32 value = ON_OFF_DARK;

	if (!job->sent->garbled)
		value = ON_OFF | ON_OFF_M | ON_OFF_A | want->digit_mask |
			(want->blank ? ON_OFF_SC : 0);

	if (!lc75810_put(job, LC75810_ON_OFF, value | (want->power_save ? ON_OFF_BU : 0)))
		return false;

	if (may_sleep && !want->power_save)
		job->frame->busy_us = LC75810_START_US;

	return true;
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
	memory->cgram.due = memory->cgram.used;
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
