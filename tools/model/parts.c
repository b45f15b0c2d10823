// SPDX-License-Identifier: GPL-2.0-only
/* The lowest layer of the model: faults, meanings, bits, times and character memory */

#include <inttypes.h>
#include <string.h>

#include "parts.h"

void chip_report(struct chip *chip, enum fault kind, const char *text)
{
	if (chip->listener.fault)
		chip->listener.fault(chip->listener.context, kind, text);
}

bool chip_allows(struct chip *chip, const char *field, int value, int last)
{
	if (value > last)
		chip_fault(chip, FAULT_FORMAT, "%s is %d, and may be at most %d",
			   field, value, last);
	return value <= last;
}

bool chip_has_bits(struct chip *chip, const struct frame *frame, int bits)
{
	if (frame->bits != bits)
		chip_fault(chip, FAULT_FORMAT, "%d bits, where this instruction has %d",
			   frame->bits, bits);
	return frame->bits == bits;
}

bool chip_hears(struct chip *chip, const struct frame *frame)
{
	const struct bus *bus = &chip->bus;

	if (!(bus->levels & PIN_INH))
		chip_fault(chip, FAULT_TIMING, "an instruction is sent while RES is low");
	else if (bus_too_short(bus, bus->latched, frame->start, chip->text.busy_ns))
		chip_fault(chip, FAULT_TIMING,
			   "CE rises %" PRId64 " ns after an instruction that takes %" PRId64,
			   frame->start - bus->latched, chip->text.busy_ns);
	return bus->levels & PIN_INH;
}

const struct duty_spec *chip_duty_of(struct chip *chip, int code)
{
	const struct duty_spec *duties = chip->spec->duties;

	for (int i = 0; i < ARRAY_SIZE(chip->spec->duties); i++)
		if (duties[i].duty && duties[i].code == code)
			return &duties[i];
	chip_fault(chip, FAULT_FORMAT, "DT1 and DT2 are %d and %d, which is no known duty",
		   code >> 1, code & 1);
	return NULL;
}

int frame_lsb_first(const struct frame *frame, int at, int width)
{
	int value = 0;

	for (int i = 0; i < width; i++)
		value |= (frame->data[(at + i) / 8] >> (at + i) % 8 & 1) << i;
	return value;
}

int frame_msb_first(const struct frame *frame, int at, int width)
{
	int value = 0;

	for (int i = 0; i < width; i++)
		value = value << 1 | frame_lsb_first(frame, at + i, 1);
	return value;
}

/* The same noise on every run, so that a failure can be had again */
int chip_random(struct chip *chip, int limit)
{
	chip->noise = chip->noise * 1664525 + 1013904223;
	return (int)(chip->noise >> 8) % limit;
}

bool bus_too_short(const struct bus *bus, int64_t from, int64_t to, int64_t limit)
{
	int64_t doubt = bus->resolution;

	if (from == NO_TIME || to == NO_TIME)
		return false;
	/* Edges in one sample may be a whole sample apart, and a capture may not say its rate. */
	if (doubt && from == to && bus->step > doubt)
		doubt = bus->step;
	return to - from <= limit - (doubt ? doubt : 1);
}

int characters_address(const struct characters *text, int right, int down)
{
	int length = DCRAM_SIZE / text->lines;
	int line = (text->ac / length + down + text->lines) % text->lines;

	return line * length + (text->ac + right + length) % length;
}

const char *characters_format(int code)
{
	return font_is_ascii(code) && code != '"' ? "%c" : "\\x%02x";
}

int characters_store(struct chip *chip, const uint8_t *codes, int count, int address)
{
	chip_explain(chip, " DA=%d \"", address);
	for (int i = 0; i < count; i++) {
		chip_explain(chip, characters_format(codes[i]), codes[i]);
		chip->text.dcram[address] = codes[i];
		chip->text.dcram_set |= 1ULL << address;
		address = (address + 1) % DCRAM_SIZE;
	}
	chip_explain(chip, "\"");
	return address;
}

bool characters_define(struct chip *chip, const struct frame *frame, int at, int slot, int rows)
{
	chip_explain(chip, " CA=%d", slot);
	if (!chip_allows(chip, "CA", slot, chip->spec->characters - 1))
		return false;
	for (int row = 0; row < rows; row++)
		chip->text.cgram[slot][row] = frame_msb_first(frame, at + 5 * row, 5);
	chip->text.cgram_set |= 1U << slot;
	return true;
}

bool characters_known(const struct chip *chip, int address)
{
	const struct characters *text = &chip->text;
	int code = text->dcram[address];

	return text->ac_set && text->dcram_set >> address & 1 &&
	       (code >= chip->spec->characters || text->cgram_set >> code & 1);
}

bool characters_dot(const struct chip *chip, int address, int column, int row)
{
	int code = chip->text.dcram[address];
	uint8_t rows[GLYPH_ROWS];

	if (code < chip->spec->characters)
		memcpy(rows, chip->text.cgram[code], GLYPH_ROWS);
	else
		font_shape(code, rows);
	return rows[row] & 0x10 >> column;
}

void characters_randomize(struct chip *chip)
{
	struct characters *text = &chip->text;

	for (int i = 0; i < DCRAM_SIZE; i++)
		text->dcram[i] = chip_random(chip, 256);
	for (int i = 0; i < CGRAM_SIZE * GLYPH_ROWS; i++)
		text->cgram[i / GLYPH_ROWS][i % GLYPH_ROWS] = chip_random(chip, 32);
	text->ac = chip_random(chip, DCRAM_SIZE);
}
