// SPDX-License-Identifier: GPL-2.0-only
/* The LC75810's memories, and the picture that it makes of them */

#include "instructions.h"
#include "kind.h"
#include "parts.h"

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
	.take = instructions_take,
	.reset = characters_reset,
	.scramble = characters_scramble,
	.defined = characters_defined,
	.latched = characters_latched,
	.picture = characters_picture,
	.address = address_of,
};
