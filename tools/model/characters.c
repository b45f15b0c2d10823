// SPDX-License-Identifier: GPL-2.0-only
/* The LC75810: its instructions, and the picture that it makes of its memories */

#include "kind.h"
#include "parts.h"

/* Execution times with the oscillator at 300 kHz */
#define CYCLE_NS	13500
#define USUAL_NS	27000
#define TECHNIQUE_NS	108000

#define OPCODE_DCRAM	5
#define IM_INCREMENT	1
#define IM_SUPER	2

#define DOTS_PER_CHARACTER	6

/* Where in memory a dot of the character area comes from */
struct source {
	int address, column, row;
};

static void characters_reset(struct chip *chip)
{
	struct characters *text = &chip->text;

	text->dg = 0;
	text->m = 0;
	text->a = 0;
	text->increment = -1;
	text->busy_ns = 0;
	text->dcram_set = 0;
	text->cgram_set = 0;
	text->alatch_set = false;
	text->technique_set = false;
	text->ac_set = false;
	chip->fields[F_SC] = 1;
	chip->fields[F_BU] = 0;
	chip->control_set = false;
}

static void characters_scramble(struct chip *chip)
{
	struct characters *text = &chip->text;

	characters_randomize(chip);
	for (int i = 0; i < ALATCH_BITS; i++)
		text->alatch[i] = chip_random(chip, 1000) < 500;
	text->lines = 1 << chip_random(chip, 3);
	text->width = 5 + chip_random(chip, 2);
	text->ha = chip_random(chip, DOTS_PER_CHARACTER);
	text->va = chip_random(chip, chip->duty->duty);
	if (!(chip->bus.levels & PIN_INH))
		return;
	text->dg = chip_random(chip, 0x10000);
	text->m = chip_random(chip, 2);
	text->a = chip_random(chip, 2);
	chip->fields[F_SC] = chip_random(chip, 2);
	chip->fields[F_BU] = chip_random(chip, 2);
}

static void set_technique(struct chip *chip, const struct frame *frame)
{
	const struct duty_spec *duty = chip_duty_of(chip, frame_msb_first(frame, 8, 2));
	int structure = frame_lsb_first(frame, 0, 2);
	struct characters *text = &chip->text;

	if (!duty || !chip_allows(chip, "OZ", structure, 2))
		return;
	chip->duty = duty;
	chip->fields[F_FC] = frame_lsb_first(frame, 10, 1);
	text->lines = 1 << structure;
	text->width = 5 + frame_lsb_first(frame, 2, 1);
	text->technique_set = true;
	text->busy_ns = TECHNIQUE_NS;
	chip_explain(chip, " %dx%d, %d dots wide, FC=%d", DCRAM_SIZE / text->lines, text->lines,
		     text->width, chip->fields[F_FC]);
}

static void switch_display(struct chip *chip, const struct frame *frame)
{
	struct characters *text = &chip->text;

	text->dg = frame_lsb_first(frame, 0, 16);
	text->m = frame_lsb_first(frame, 16, 1);
	text->a = frame_lsb_first(frame, 17, 1);
	chip->fields[F_SC] = frame_lsb_first(frame, 18, 1);
	chip->fields[F_BU] = frame_lsb_first(frame, 19, 1);
	chip->control_set = true;
	chip_explain(chip, " DG=0x%04x M=%d A=%d SC=%d BU=%d", text->dg, text->m, text->a,
		     chip->fields[F_SC], chip->fields[F_BU]);
}

/* The dots from one line to the next. Any duty may be in force until a technique is seen. */
static int line_pitch(const struct chip *chip)
{
	return chip->text.technique_set ? chip->duty->duty : MAX_COMS;
}

/* Moves a dot counter by at most one period, and returns the carry. */
static int advance(int *counter, int dots, int period)
{
	int moved = *counter + dots + period;

	*counter = moved % period;
	return moved / period - 1;
}

static void scroll(struct chip *chip, const struct frame *frame)
{
	int across = frame_lsb_first(frame, 0, 3), along = frame_lsb_first(frame, 8, 4);
	bool right = frame_lsb_first(frame, 16, 1), down = frame_lsb_first(frame, 17, 1);
	struct characters *text = &chip->text;
	int characters, lines;

	chip_explain(chip, " %d %s, %d %s", across, right ? "right" : "left",
		     along, down ? "down" : "up");
	if (!chip_allows(chip, "HS", across, 6) ||
	    !chip_allows(chip, "VS", along, line_pitch(chip)))
		return;
	characters = advance(&text->ha, right ? -across : across, 6);
	lines = advance(&text->va, down ? -along : along, line_pitch(chip));
	text->ac = characters_address(text, characters, lines);
}

static void set_counters(struct chip *chip, const struct frame *frame)
{
	int ha = frame_lsb_first(frame, 0, 3), va = frame_lsb_first(frame, 8, 4);
	int ac = frame_lsb_first(frame, 16, 6);
	struct characters *text = &chip->text;

	chip_explain(chip, " DA=%d HA=%d VA=%d", ac, ha, va);
	if (!chip_allows(chip, "HA", ha, 5) || !chip_allows(chip, "VA", va, line_pitch(chip) - 1))
		return;
	text->ha = ha;
	text->va = va;
	text->ac = ac;
	text->ac_set = true;
}

static void write_dcram(struct chip *chip, const struct frame *frame)
{
	int mode = frame_lsb_first(frame, frame->bits - 8, 2);
	int count = frame->bits / 8 - 2, next;

	if (!chip_allows(chip, "IM", mode, IM_SUPER) ||
	    (mode != IM_SUPER && !chip_has_bits(chip, frame, 24)))
		return;
	if (mode == IM_SUPER && (frame->bits % 8 || count < 2 || count > 16)) {
		chip_fault(chip, FAULT_FORMAT, "%d bits are not 2 to 16 characters", frame->bits);
		return;
	}
	next = characters_store(chip, frame->data, count, frame_lsb_first(frame, 8 * count, 6));
	chip->text.busy_ns = (int64_t)CYCLE_NS * (count + 1);
	if (mode == IM_INCREMENT)
		chip->text.increment = next;
}

/* Increment mode takes bare codes, until one comes with the DCRAM opcode and IM = 00. */
static void write_next_code(struct chip *chip, const struct frame *frame)
{
	bool last = frame->bits == 16 && !frame_lsb_first(frame, 8, 2) &&
		    frame_msb_first(frame, 11, 5) == OPCODE_DCRAM;
	struct characters *text = &chip->text;

	if (frame->bits != 8 && !last) {
		chip_fault(chip, FAULT_FORMAT, "increment mode takes nothing but DCRAM data");
		return;
	}
	chip_explain(chip, "DCRAM");
	text->increment = characters_store(chip, frame->data, 1, text->increment);
	if (last)
		text->increment = -1;
}

static void write_alatch(struct chip *chip, const struct frame *frame)
{
	for (int i = 0; i < ALATCH_BITS; i++)
		chip->text.alatch[i] = frame_lsb_first(frame, i, 1);
	chip->text.alatch_set = true;
}

static void write_cgram(struct chip *chip, const struct frame *frame)
{
	const int each = 56, address_at = 48;
	int count = 1 + frame_lsb_first(frame, frame->bits - 8, 1);

	if (!chip_has_bits(chip, frame, count * each + 8))
		return;
	for (int at = 0; at < count * each; at += each) {
		int slot = frame_lsb_first(frame, at + address_at, 8);

		if (!characters_define(chip, frame, at, slot, GLYPH_ROWS))
			return;
	}
	chip->text.busy_ns = (int64_t)CYCLE_NS * (count + 1);
}

static void set_contrast(struct chip *chip, const struct frame *frame)
{
	int step = frame_lsb_first(frame, 0, 4), on = frame_lsb_first(frame, 8, 1);

	chip_explain(chip, " CT=%d CTC=%d", step, on);
	if (!chip_allows(chip, "CT", step, chip->spec->level_last))
		return;
	chip->fields[F_CT] = step;
	chip->fields[F_CTC] = on;
}

/* By opcode, which is the last four bits of a frame */
static const struct instruction {
	const char *name;
	void (*run)(struct chip *chip, const struct frame *frame);
	/* 0 where that depends on the data */
	int bits;
	bool runs_asleep;
	/* The bit before the opcode is fixed at 0, but for one that has BU there. */
	bool data_to_the_end;
} instructions[16] = {
	[1] = { "technique", set_technique, 16 },
	[2] = { "on/off", switch_display, 24, true, true },
	[3] = { "scroll", scroll, 24 },
	[4] = { "AC and SC", set_counters, 32 },
	[OPCODE_DCRAM] = { "DCRAM", write_dcram },
	[6] = { "ALATCH", write_alatch, 88 },
	[7] = { "CGRAM", write_cgram },
	[8] = { "contrast", set_contrast, 16, true },
};

static void execute(struct chip *chip, const struct frame *frame)
{
	int opcode = frame_msb_first(frame, frame->bits - 4, 4);
	const struct instruction *instruction = &instructions[opcode];

	if (!instruction->run) {
		chip_fault(chip, FAULT_FORMAT, "code %d is no instruction", opcode);
		return;
	}
	chip_explain(chip, "%s", instruction->name);
	if (!instruction->data_to_the_end && frame_lsb_first(frame, frame->bits - 5, 1))
		chip_fault(chip, FAULT_FORMAT, "bit %d is 1, and is fixed at 0", frame->bits - 4);
	else if (chip->fields[F_BU] && !instruction->runs_asleep)
		chip_fault(chip, FAULT_FORMAT, "%s is not executed while BU is 1",
			   instruction->name);
	else if (!instruction->bits || chip_has_bits(chip, frame, instruction->bits))
		instruction->run(chip, frame);
}

static void characters_take(struct chip *chip, const struct frame *frame)
{
	struct characters *text = &chip->text;

	if (!chip_hears(chip, frame))
		return;
	text->busy_ns = USUAL_NS;

	if (text->increment >= 0)
		write_next_code(chip, frame);
	else if (frame->bits < 16)
		chip_fault(chip, FAULT_FORMAT, "%d bits are too few for an instruction",
			   frame->bits);
	else
		execute(chip, frame);
}

static int pins_of(const struct chip *chip)
{
	int whole_digits = ALATCH_BITS / chip->text.width * chip->text.width;

	return chip->duty->pins < whole_digits ? chip->duty->pins : whole_digits;
}

static int address_of(const struct chip *chip, int digit)
{
	return digit < pins_of(chip) / chip->text.width ?
	       characters_address(&chip->text, digit, 0) : -1;
}

static bool digit_on(const struct characters *text, int pin)
{
	return text->dg >> (pin - 1) / text->width & 1;
}

/* False for a dot that is off, or in the space right of or below a character */
static bool source_of(const struct chip *chip, int pin, int com, struct source *source)
{
	const struct characters *text = &chip->text;
	int x = (pin - 1) / text->width * DOTS_PER_CHARACTER + (pin - 1) % text->width + text->ha;
	int y = com - 2 + text->va;
	int pitch = chip->duty->duty;

	source->address = characters_address(text, x / DOTS_PER_CHARACTER, y / pitch);
	source->column = x % DOTS_PER_CHARACTER;
	source->row = y % pitch;
	return text->m && digit_on(text, pin) && source->column < 5 && source->row < pitch - 1;
}

static bool characters_defined(const struct chip *chip)
{
	const struct characters *text = &chip->text;
	struct source source;

	if (!text->technique_set || (text->a && text->dg && !text->alatch_set))
		return false;
	for (int pin = pins_of(chip); pin; pin--)
		for (int com = 2; com <= chip->duty->duty; com++)
			if (source_of(chip, pin, com, &source) &&
			    !characters_known(chip, source.address))
				return false;
	return true;
}

static bool characters_latched(const struct chip *chip, int number)
{
	return chip->text.alatch[number - 1];
}

static void characters_picture(const struct chip *chip, struct picture *picture)
{
	const struct characters *text = &chip->text;
	struct source source;

	for (int pin = pins_of(chip); pin; pin--) {
		picture->dark[pin][1] = text->a && digit_on(text, pin) && text->alatch[pin - 1];
		for (int com = 2; com <= chip->duty->duty; com++)
			picture->dark[pin][com] = source_of(chip, pin, com, &source) &&
				characters_dot(chip, source.address, source.column, source.row);
	}
}

const struct chip_kind character_kind = {
	.take = characters_take,
	.reset = characters_reset,
	.scramble = characters_scramble,
	.defined = characters_defined,
	.latched = characters_latched,
	.picture = characters_picture,
	.address = address_of,
};
