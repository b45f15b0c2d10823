// SPDX-License-Identifier: GPL-2.0-only
/* The LC75710, LC75711 and LC75712: their instructions, and the picture on their tube */

#include "kind.h"
#include "parts.h"

/* With the oscillator at 2.7 MHz */
#define BUSY_NS		18000
#define ROWS		7

/* The last four bits. A blink has M in the lowest of them. */
enum opcode { ON_OFF = 1, SHIFT, GRIDS, SET_AC, INTENSITY, DCRAM, ADRAM, CGRAM, BLINK = 10 };

#define SETTINGS	(1 << GRIDS | 1 << INTENSITY | 1 << ON_OFF)

static void tube_reset(struct chip *chip)
{
	chip->text = (struct characters) { .width = 5 };
	chip->tube = (struct tube) { .grids = TUBE_GRIDS };
	chip->fields[F_SC] = 1;
	chip->control_set = false;
}

static void tube_scramble(struct chip *chip)
{
	characters_randomize(chip);
	for (int i = 0; i < TUBE_GRIDS; i++)
		chip->tube.adram[i] = chip_random(chip, 256);
	chip->tube.ra = chip_random(chip, TUBE_GRIDS);
	chip->tube.grids = 1 + chip_random(chip, TUBE_GRIDS);
}

static void switch_tube(struct chip *chip, const struct frame *frame)
{
	struct characters *text = &chip->text;
	int on = frame_lsb_first(frame, 16, 1);

	text->dg = frame_lsb_first(frame, 0, 16);
	text->a = frame_lsb_first(frame, 17, 1);
	text->m = frame_lsb_first(frame, 18, 1);
	chip->fields[F_SC] = !on;
	chip_explain(chip, "on/off G=0x%04x M=%d A=%d O=%d", text->dg, text->m, text->a, on);
	if (on && (chip->tube.earlier[0] != INTENSITY || chip->tube.earlier[1] != GRIDS))
		chip_fault(chip, FAULT_ORDER,
			   "display on does not follow grid count and intensity");
}

static void shift(struct chip *chip, const struct frame *frame)
{
	int left = frame_lsb_first(frame, 16, 1), step = left ? -1 : 1;
	int a = frame_lsb_first(frame, 17, 1), m = frame_lsb_first(frame, 18, 1);

	chip_explain(chip, "shift M=%d A=%d R/L=%d", m, a, left);
	chip->text.ac = (chip->text.ac + m * step + DCRAM_SIZE) % DCRAM_SIZE;
	chip->tube.ra = (chip->tube.ra + a * step + TUBE_GRIDS) % TUBE_GRIDS;
}

static void execute(struct chip *chip, const struct frame *frame, int opcode)
{
	int byte = frame_lsb_first(frame, 8, 8), nibble = frame_lsb_first(frame, 16, 4);
	struct characters *text = &chip->text;
	struct tube *tube = &chip->tube;

	switch (opcode) {
	case ON_OFF:
		switch_tube(chip, frame);
		break;
	case SHIFT:
		shift(chip, frame);
		break;
	case GRIDS:
		tube->grids = nibble ? nibble : TUBE_GRIDS;
		chip_explain(chip, "grid count %d", tube->grids);
		break;
	case SET_AC:
		text->ac = byte % DCRAM_SIZE;
		text->ac_set = true;
		tube->ra = nibble;
		chip_explain(chip, "AC DA=%d RA=%d", text->ac, tube->ra);
		break;
	case INTENSITY:
		tube->intensity = byte;
		chip_explain(chip, "intensity %d", byte);
		break;
	case DCRAM:
		chip_explain(chip, "DCRAM");
		characters_store(chip, frame->data, 1, byte % DCRAM_SIZE);
		break;
	case ADRAM:
		tube->adram[nibble] = byte;
		tube->adram_set |= 1U << nibble;
		chip_explain(chip, "ADRAM RA=%d AD=0x%02x", nibble, byte);
		break;
	case CGRAM:
		chip_explain(chip, "CGRAM");
		characters_define(chip, frame, 0, frame_lsb_first(frame, 40, 8), ROWS);
		break;
	case BLINK:
		tube->blink = nibble % 8;
		chip_explain(chip, "blink G=0x%04x M=%d A=%d BC=%d", frame_lsb_first(frame, 0, 16),
			     frame_lsb_first(frame, 20, 1), nibble / 8, tube->blink);
		break;
	default:
		chip_fault(chip, FAULT_FORMAT, "code %d is no instruction", opcode);
	}
}

static void tube_take(struct chip *chip, const struct frame *frame)
{
	int opcode = frame->bits < 4 ? 0 : frame_lsb_first(frame, frame->bits - 4, 4);
	struct tube *tube = &chip->tube;

	if (!chip_hears(chip, frame) || !chip_has_bits(chip, frame, opcode == CGRAM ? 56 : 24))
		return;
	opcode -= opcode == BLINK + 1;
	execute(chip, frame, opcode);
	chip->text.busy_ns = opcode == GRIDS || opcode == INTENSITY ? 0 : BUSY_NS;
	tube->seen |= 1U << opcode;
	chip->control_set = (tube->seen & SETTINGS) == SETTINGS;
	tube->earlier[1] = tube->earlier[0];
	tube->earlier[0] = opcode;
}

static bool tube_defined(const struct chip *chip)
{
	const struct characters *text = &chip->text;
	const struct tube *tube = &chip->tube;

	for (int grid = 0; grid < tube->grids; grid++)
		if (text->dg >> grid & 1 &&
		    ((text->m && !characters_known(chip, (text->ac + grid) % DCRAM_SIZE)) ||
		     (text->a && !(tube->adram_set >> (tube->ra + grid) % TUBE_GRIDS & 1))))
			return false;
	return text->ac_set && tube->seen >> BLINK & 1;
}

/* Grid 12 has the pin of the eighth extra anode, grid 13 that of the seventh, and so on. */
static bool tube_latched(const struct chip *chip, int number)
{
	int grid = (number - 1) / TUBE_ANODES, anode = (number - 1) % TUBE_ANODES;
	const struct tube *tube = &chip->tube;

	return grid < tube->grids && tube->grids < 12 + (TUBE_ANODES - 1 - anode) &&
	       tube->adram[(tube->ra + grid) % TUBE_GRIDS] >> anode & 1;
}

/* What blinks is shown lit. */
static void tube_picture(const struct chip *chip, struct picture *picture)
{
	const struct characters *text = &chip->text;

	for (int grid = 0; grid < chip->tube.grids; grid++) {
		if (!(text->dg >> grid & 1))
			continue;
		for (int dot = 0; dot < 5 * ROWS && text->m; dot++)
			picture->dark[5 * grid + dot % 5 + 1][dot / 5 + 2] = characters_dot(
				chip, (text->ac + grid) % DCRAM_SIZE, dot % 5, dot / 5);
		for (int anode = 1; anode <= TUBE_ANODES && text->a; anode++) {
			int number = TUBE_ANODES * grid + anode;
			struct place place = spec_place(chip->spec, chip->duty->duty, number);

			picture->dark[place.pin][place.com] = tube_latched(chip, number);
		}
	}
}

/* As in the datasheet, grid 1 is at the right. */
static int tube_address(const struct chip *chip, int digit)
{
	int grid = chip->tube.grids - 1 - digit;

	return grid < 0 ? -1 : (chip->text.ac + grid) % DCRAM_SIZE;
}

const struct chip_kind tube_kind = {
	.take = tube_take,
	.reset = tube_reset,
	.scramble = tube_scramble,
	.defined = tube_defined,
	.latched = tube_latched,
	.picture = tube_picture,
	.address = tube_address,
};
