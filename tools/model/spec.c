// SPDX-License-Identifier: GPL-2.0-only
/* The frames of each chip, read off its datasheet */

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "spec.h"

#define CONTROL_ONLY	{ 1, 0, 0, true }
#define ELEVEN_LEVELS	.level_top = 94, .level_step = 3, .level_last = 10
#define KEY_SCANNER	.address = 0x42, .key_address = KEY_ADDRESS, .interval_ns = 160, \
			.dd_bits = 2, \
			.control = { { F_S, 2 }, { F_K, 2 }, { F_P, 2 }, { F_SC, 1 }, \
				     { F_DR, 1 } }, \
			.port_codes = 4, .port_counts = { 0, 2, 3, 4 }, .half_bias = 1, \
			.self_reset = true, .order = ORDER_ALL
/* P counts the pins that are ports. */
#define PORTS(most)	.port_codes = (most) + 1, \
			.port_counts = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12 }
#define TUBE		.address = 0x67, .interval_ns = 500, .characters = TUBE_CGRAM, \
			.tube = true, .res_pin = true, \
			.duties = { { .duty = 8, .pins = 5 * TUBE_GRIDS } }

const struct chip_spec chip_specs[] = { {
	.name = "lc75810", .address = 0x4e, .interval_ns = 160, .characters = 16,
	.res_pin = true,
	.duties = { { .duty = 8, .code = 0, .pins = 80 },
		    { .duty = 9, .code = 2, .pins = 79 },
		    { .duty = 10, .code = 1, .pins = 78 } },
	.control = { { F_CT, 4 }, { F_CTC, 1 }, { F_DT, 2 }, { F_FC, 1 }, { F_SC, 1 },
		     { F_BU, 1 } },
	ELEVEN_LEVELS,
}, {
	.name = "lc75823", .address = 0x41, .interval_ns = 100,
	.duties = { { 3, 0, 52, { { 1, 156, 0, true } } } },
	.control = { { F_DR, 1 }, { F_SC, 1 }, { F_BU, 1 }, { F_ANY, 1 } },
	.half_bias = 0, .coms_reversed = true, .short_frames = true,
}, {
	.name = "lc75824", .address = 0x41, .interval_ns = 160, .dd_bits = 2,
	.duties = { { 4, 0, 51, { { 1, 52, 2, true }, { 53, 104, 10 }, { 105, 156, 10 },
				  { 157, 204, 14 } } } },
	.control = { { F_CU, 1 }, { F_P, 4 }, { F_DR, 1 }, { F_SC, 1 }, { F_BU, 1 } },
	PORTS(12), .half_bias = 1, .order = ORDER_LEADING,
}, {
	.name = "lc75826", .address = 0x41, .interval_ns = 160, .dd_bits = 2,
	.duties = { { 4, 0, 52, { { 1, 52, 6, true }, { 53, 104, 18 }, { 105, 152, 22 },
				  { 153, 208, 14 } } } },
	.control = { { F_P, 4 }, { F_DR, 1 }, { F_DN, 1 }, { F_FC, 3 }, { F_OC, 1 }, { F_SC, 1 },
		     { F_BU, 1 } },
	PORTS(8), .half_bias = 1, .order = ORDER_LEADING,
}, {
	.name = "lc75844", .address = 0x44, .interval_ns = 160, .dd_bits = 1,
	.duties = { { 4, 0, 22, { { 1, 44, 5, true }, { 45, 88, 11 } } } },
	.control = { { F_P, 3 }, { F_DR, 1 }, { F_SC, 1 }, { F_BU, 1 } },
	PORTS(4), .half_bias = 1, .order = ORDER_LEADING,
}, {
	.name = "lc75847", .address = 0x85, .interval_ns = 160, .dd_bits = 2,
	.duties = {
		{ 4, 0, 105, { { 1, 108, 6, true }, { 109, 212, 22 }, { 213, 316, 22 },
			       { 317, 420, 22 } } },
		{ 3, 1, 106, { { 1, 108, 6, true }, { 109, 213, 21 }, { 214, 318, 21 } } },
	},
	.control = { { F_P, 4 }, { F_CT, 3 }, { F_DR, 1 }, { F_DT, 1 }, { F_FC, 1 }, { F_SC, 1 },
		     { F_BU, 1 } },
	PORTS(8), .half_bias = 1, .order = ORDER_LEADING,
	.level_top = 100, .level_step = 5, .level_last = 6,
}, {
	.name = "lc75848", .address = 0x83, .interval_ns = 160, .dd_bits = 3,
	.duties = {
		{ 8, 0, 95, { { 1, 120, 5 }, { 121, 240, 5 }, { 241, 360, 5 }, { 361, 480, 5 },
			      { 481, 600, 5 }, { 601, 720, 5 }, { 721, 760, 5 }, CONTROL_ONLY } },
		{ 9, 2, 94, { { 1, 135, 6 }, { 136, 270, 6 }, { 271, 405, 6 }, { 406, 540, 6 },
			      { 541, 675, 6 }, { 676, 810, 6 }, { 811, 846, 1 }, CONTROL_ONLY } },
		{ 10, 1, 93, { { 1, 150, 7 }, { 151, 300, 7 }, { 301, 450, 7 }, { 451, 600, 7 },
			       { 601, 750, 7 }, { 751, 900, 7 }, { 901, 930, 7 }, CONTROL_ONLY } },
	},
	.control = { { F_PC, 4 }, { F_CT, 4 }, { F_CTC, 1 }, { F_SC, 1 }, { F_BU, 1 }, { F_FC, 1 },
		     { F_DT, 2 }, { F_ZERO, 7 } },
	ELEVEN_LEVELS,
}, {
	.name = "lc75853", KEY_SCANNER,
	.duties = { { 3, 0, 42, { { 1, 42, 4, true }, { 43, 84, 12 }, { 85, 126, 12 } } } },
}, {
	.name = "lc75854", KEY_SCANNER,
	.duties = { { 4, 0, 41, { { 1, 44, 2, true }, { 45, 84, 14 }, { 85, 124, 14 },
				  { 125, 164, 14 } } } },
}, {
	.name = "lc75874", .address = 0x45, .interval_ns = 160, .dd_bits = 2,
	.duties = { { 4, 0, 66, { { 1, 68, 3, true }, { 69, 136, 10 }, { 137, 200, 14 },
				  { 201, 264, 14 } } } },
	.control = { { F_P, 4 }, { F_DR, 1 }, { F_SC, 1 }, { F_BU, 1 } },
	PORTS(8), .half_bias = 1, .order = ORDER_LEADING,
}, {
	.name = "lc75878", .address = 0x4b, .interval_ns = 160, .dd_bits = 3,
	.duties = {
		{ 8, 0, 75, { { 1, 120, 5 }, { 121, 240, 5 }, { 241, 360, 5 }, { 361, 480, 5 },
			      { 481, 600, 5 }, CONTROL_ONLY } },
		{ 9, 2, 74, { { 1, 135, 6 }, { 136, 270, 6 }, { 271, 405, 6 }, { 406, 540, 6 },
			      { 541, 666, 15 }, CONTROL_ONLY } },
		{ 10, 1, 73, { { 1, 150, 7 }, { 151, 300, 7 }, { 301, 450, 7 }, { 451, 600, 7 },
			       { 601, 730, 27 }, CONTROL_ONLY } },
	},
	.control = { { F_PC, 4 }, { F_CT, 4 }, { F_CTC, 1 }, { F_SC, 1 }, { F_BU, 1 },
		     { F_DT, 2 } },
	ELEVEN_LEVELS,
}, {
	/* An LC75878 with keys. It also has 1/9 and 1/10, whose frames are not known. */
	.name = "lc75808", .address = 0x42, .key_address = KEY_ADDRESS, .interval_ns = 160,
	.dd_bits = 3,
	.duties = { { 8, 0, 60, { { 1, 120, 5 }, { 121, 240, 5 }, { 241, 360, 5 }, { 361, 480, 5 },
				  CONTROL_ONLY } } },
	.control = { { F_KC, 6 }, { F_PC, 4 }, { F_CT, 4 }, { F_CTC, 1 }, { F_SC, 1 }, { F_BU, 1 },
		     { F_DT, 2 }, { F_ZERO, 2 } },
	ELEVEN_LEVELS, .order = ORDER_ALL,
}, {
	.name = "lc75883", KEY_SCANNER, .res_pin = true,
	.duties = { { 3, 0, 57, { { 1, 57, 5, true }, { 58, 114, 13 }, { 115, 171, 13 } } } },
}, {
	.name = "lc75710", TUBE,
}, {
	.name = "lc75711", TUBE,
}, {
	.name = "lc75712", TUBE,
} };

const int chip_spec_count = ARRAY_SIZE(chip_specs);

const struct chip_spec *spec_find(const char *name)
{
	const size_t digits = strlen("75823");

	if (!strcasecmp(name, "pt6523"))
		name = "75823";
	else if (!strcasecmp(name, "pt6524"))
		name = "75824";
	else if (!strncasecmp(name, "lc", 2) || !strncasecmp(name, "sc", 2))
		name += 2;

	for (int i = 0; i < chip_spec_count; i++)
		if (!strncmp(name, chip_specs[i].name + 2, digits) &&
		    !isdigit((unsigned char)name[digits]))
			return &chip_specs[i];
	return NULL;
}

const struct duty_spec *spec_duty(const struct chip_spec *spec, int duty)
{
	for (int i = 0; i < ARRAY_SIZE(spec->duties); i++)
		if (duty && spec->duties[i].duty == duty)
			return &spec->duties[i];
	return NULL;
}

bool spec_listens(const struct chip_spec *spec, int address)
{
	return address == spec->address || (address && address == spec->key_address);
}

bool spec_has(const struct chip_spec *spec, enum field field)
{
	for (const struct field_bits *bits = spec->control; bits->field; bits++)
		if (bits->field == field)
			return true;
	return false;
}

int spec_frame_bits(const struct chip_spec *spec, const struct frame_spec *frame)
{
	int total = frame->last - frame->first + 1 + frame->zeros + spec->dd_bits;

	for (const struct field_bits *bits = spec->control; frame->control && bits->field; bits++)
		total += bits->width;
	return frame->first ? total : 0;
}

int spec_last(const struct chip_spec *spec, int duty)
{
	if (spec->tube)
		return TUBE_GRIDS * TUBE_ANODES;
	return spec_duty(spec, duty)->pins * (spec->characters ? 1 : duty);
}

struct place spec_place(const struct chip_spec *spec, int duty, int number)
{
	int per_pin = spec->characters ? 1 : duty;
	int index = (number - 1) % per_pin;

	if (spec->tube)
		return (struct place) { (number - 1) / TUBE_ANODES * 5 + (number - 1) % 4 + 1,
					9 + (number - 1) % TUBE_ANODES / 4 };
	return (struct place) { (number - 1) / per_pin + 1,
				spec->coms_reversed ? per_pin - index : index + 1 };
}

bool spec_drives(const struct chip_spec *spec, int pin, int port_count, int key_rows)
{
	/* Four scan outputs have pins of their own. The other two are the last S pins. */
	return pin > port_count &&
	       (!spec_has(spec, F_K) || pin <= spec->duties[0].pins - (key_rows - 4));
}
