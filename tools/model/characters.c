// SPDX-License-Identifier: GPL-2.0-only
/* The LC75810's memories, and the picture that it makes of them */

#include <stdio.h>
#include <string.h>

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

/* With no reset, the worst is assumed: everything is on. */
void characters_power_on(struct chip *chip)
{
	struct characters *text = &chip->text;

	characters_reset(chip);
	text->lines = 1;
	text->width = 5;
	if (!(chip->bus.levels & PIN_INH))
		return;
	text->dg = 0xffff;
	text->m = 1;
	text->a = 1;
	chip->fields[F_SC] = 0;
}

static void characters_scramble(struct chip *chip)
{
	struct characters *text = &chip->text;

	characters_reset(chip);
	for (int i = 0; i < DCRAM_SIZE; i++)
		text->dcram[i] = chip_random(chip, 256);
	for (int i = 0; i < CGRAM_SIZE * GLYPH_ROWS; i++)
		text->cgram[i / GLYPH_ROWS][i % GLYPH_ROWS] = chip_random(chip, 32);
	for (int i = 0; i < ALATCH_BITS; i++)
		text->alatch[i] = chip_random(chip, 1000) < 500;
	text->lines = 1 << chip_random(chip, 3);
	text->width = 5 + chip_random(chip, 2);
	text->ac = chip_random(chip, DCRAM_SIZE);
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

void characters_text(const struct chip *chip, char *text, size_t size)
{
	const struct characters *memory = &chip->text;
	bool any = false;
	size_t used = 0;

	for (int digit = 0; digit < pins_of(chip) / memory->width && used < size; digit++) {
		int address = characters_address(memory, digit, 0);
		bool written = memory->dcram_set >> address & 1;
		int code = written ? memory->dcram[address] : '~';

		used += snprintf(text + used, size - used, written ? characters_format(code) : "%c",
				 code);
		any |= written;
	}
	if (!any)
		text[0] = '\0';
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

static bool code_defined(const struct characters *text, int address)
{
	int code = text->dcram[address];

	return text->ac_set && text->dcram_set >> address & 1 &&
	       (code >= CGRAM_SIZE || text->cgram_set >> code & 1);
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
			    !code_defined(text, source.address))
				return false;
	return true;
}

static bool characters_latched(const struct chip *chip, int number)
{
	return chip->text.alatch[number - 1];
}

static bool character_dot(const struct characters *text, const struct source *source)
{
	int code = text->dcram[source->address];
	uint8_t rows[GLYPH_ROWS];

	if (code < CGRAM_SIZE)
		memcpy(rows, text->cgram[code], GLYPH_ROWS);
	else
		font_shape(code, rows);
	return rows[source->row] & 0x10 >> source->column;
}

void characters_picture(const struct chip *chip, struct picture *picture)
{
	const struct characters *text = &chip->text;
	struct source source;

	for (int pin = pins_of(chip); pin; pin--) {
		picture->dark[pin][1] = text->a && digit_on(text, pin) && text->alatch[pin - 1];
		for (int com = 2; com <= chip->duty->duty; com++)
			picture->dark[pin][com] = source_of(chip, pin, com, &source) &&
						  character_dot(text, &source);
	}
}

const struct chip_kind character_kind = {
	.take = instructions_take,
	.reset = characters_reset,
	.scramble = characters_scramble,
	.defined = characters_defined,
	.latched = characters_latched,
};
