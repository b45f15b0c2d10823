// SPDX-License-Identifier: GPL-2.0-only
/* The chips that latch a bit for each segment */

#include <string.h>

#include "kind.h"
#include "parts.h"

static const char *const field_names[FIELDS] = {
	[F_PC] = "PC", [F_P] = "P", [F_S] = "S", [F_K] = "K", [F_CT] = "CT", [F_CTC] = "CTC",
	[F_DR] = "DR", [F_DT] = "DT", [F_FC] = "FC", [F_SC] = "SC", [F_BU] = "BU",
	[F_CU] = "CU", [F_DN] = "DN", [F_OC] = "OC", [F_KC] = "KC",
};

static bool zeros(struct chip *chip, const struct frame *frame, int at, int count)
{
	for (int i = at; i < at + count; i++) {
		if (frame_lsb_first(frame, i, 1)) {
			chip_fault(chip, FAULT_FORMAT, "bit %d is 1, and is fixed at 0", i + 1);
			return false;
		}
	}
	return true;
}

static void explain_field(struct chip *chip, const struct frame *frame, int at,
			  const struct field_bits *bits)
{
	chip_explain(chip, " %s=", field_names[bits->field]);
	for (int i = 0; i < bits->width; i++)
		chip_explain(chip, "%d", frame_lsb_first(frame, at + i, 1));
}

static bool take_control(struct chip *chip, const struct frame *frame, int at)
{
	const struct chip_spec *spec = chip->spec;
	const struct duty_spec *duty;
	int fields[FIELDS] = { 0 };

	for (const struct field_bits *bits = spec->control; bits->field; at += bits++->width) {
		if (bits->field == F_ZERO && !zeros(chip, frame, at, bits->width))
			return false;
		if (field_names[bits->field])
			explain_field(chip, frame, at, bits);
		if (bits->field == F_PC || bits->field == F_CT)
			fields[bits->field] = frame_lsb_first(frame, at, bits->width);
		else
			fields[bits->field] = frame_msb_first(frame, at, bits->width);
	}

	duty = chip_duty_of(chip, fields[F_DT]);
	if (!duty || !chip_allows(chip, "CT", fields[F_CT], spec->level_last) ||
	    (spec->port_codes && !chip_allows(chip, "P", fields[F_P], spec->port_codes - 1)))
		return false;
	memcpy(chip->fields, fields, sizeof(fields));
	chip->duty = duty;
	chip->control_set = true;
	return true;
}

static bool suits(const struct chip *chip, const struct frame_spec *layout,
		  const struct frame *frame)
{
	return spec_frame_bits(chip->spec, layout) == frame->bits &&
	       !frame_lsb_first(frame, layout->last - layout->first + 1, 1);
}

/* Until control bits have set the duty, a frame's length and where its zeros start tell it. */
static const struct duty_spec *duty_for(const struct chip *chip, const struct frame *frame, int dd)
{
	const struct chip_spec *spec = chip->spec;

	if (chip->control_set || suits(chip, &chip->duty->frames[dd], frame))
		return chip->duty;
	for (int i = 0; i < ARRAY_SIZE(spec->duties); i++)
		if (suits(chip, &spec->duties[i].frames[dd], frame))
			return &spec->duties[i];
	return chip->duty;
}

/* Returns how many D bits the frame leaves out, or -1 with a fault. */
static int check_length(struct chip *chip, const struct duty_spec *duty, int dd, int bits)
{
	const struct frame_spec *layout = &duty->frames[dd];
	int missing = spec_frame_bits(chip->spec, layout) - bits;

	if (!missing || (chip->spec->short_frames && missing > 0 && missing < layout->last))
		return missing;
	if (!layout->first)
		chip_fault(chip, FAULT_FORMAT, "DD code %d is no frame at 1/%d duty",
			   dd, duty->duty);
	else
		chip_fault(chip, FAULT_FORMAT, "%d bits, where frame %d has %d at 1/%d duty",
			   bits, dd, bits + missing, duty->duty);
	return -1;
}

static bool segments_defined(const struct chip *chip)
{
	for (int dd = 0; dd <= MAX_LATCHES; dd++)
		if (chip->duty->frames[dd].last && chip->latches[dd].duty != chip->duty->duty)
			return false;
	return true;
}

static void check_order(struct chip *chip, int dd)
{
	enum order order = chip->spec->order;

	if (order == ORDER_FREE)
		return;
	if (dd != chip->next_dd && (dd || order == ORDER_ALL))
		chip_fault(chip, FAULT_ORDER, "frame %d comes where frame %d must", dd,
			   chip->next_dd);
	chip->next_dd = chip->duty->frames[dd + 1].last ? dd + 1 : 0;
}

static void take_frame(struct chip *chip, const struct frame *frame, int dd)
{
	const struct duty_spec *duty = duty_for(chip, frame, dd);
	const struct frame_spec *layout = &duty->frames[dd];
	int missing = check_length(chip, duty, dd, frame->bits);
	int count = layout->last - layout->first + 1 - missing;
	struct latch *latch = &chip->latches[dd];

	if (missing < 0)
		return;
	if (count)
		chip_explain(chip, "D%d-%d", layout->first + missing, layout->last);
	else
		chip_explain(chip, "control");
	if (!zeros(chip, frame, count, layout->zeros))
		return;
	if (!layout->control)
		chip->duty = duty;
	else if (!take_control(chip, frame, count + layout->zeros))
		return;

	chip->last_dd = dd;
	if (count)
		check_order(chip, dd);
	memset(latch, 0, sizeof(*latch));
	for (int i = 0; i < count; i++)
		latch->bits[missing + i] = frame_lsb_first(frame, i, 1);
	latch->duty = missing ? 0 : chip->duty->duty;
	if (chip->control_set && segments_defined(chip))
		chip->in_reset = false;
}

static void segments_take(struct chip *chip, const struct frame *frame)
{
	int dd_bits = chip->spec->dd_bits;

	if (frame->bits <= dd_bits)
		chip_fault(chip, FAULT_FORMAT, "%d bits are too few for a frame", frame->bits);
	else
		take_frame(chip, frame, frame_msb_first(frame, frame->bits - dd_bits, dd_bits));
}

static void segments_reset(struct chip *chip)
{
	for (int dd = 0; dd <= MAX_LATCHES; dd++)
		chip->latches[dd].duty = 0;
	chip->control_set = false;
	chip->in_reset = true;
	chip->next_dd = 0;
}

static void segments_scramble(struct chip *chip)
{
	for (int dd = 0; dd <= MAX_LATCHES; dd++) {
		chip->latches[dd].duty = 0;
		for (int i = 0; i < MAX_DATA_BITS; i++)
			chip->latches[dd].bits[i] = chip_random(chip, 1000) < 500;
	}
}

static bool segments_latched(const struct chip *chip, int number)
{
	const struct frame_spec *frames = chip->duty->frames;

	for (int dd = 0; dd <= MAX_LATCHES; dd++)
		if (number <= frames[dd].last)
			return chip->latches[dd].bits[number - frames[dd].first];
	return false;
}

const struct chip_kind segment_kind = {
	.take = segments_take,
	.reset = segments_reset,
	.scramble = segments_scramble,
	.defined = segments_defined,
	.latched = segments_latched,
};
