// SPDX-License-Identifier: GPL-2.0-only
/* What all chips have in common: addresses, settings and INH */

#include <string.h>

#include "chip.h"
#include "kind.h"
#include "parts.h"

#define KEY_READ_BITS	32

static const struct chip_kind *kind_of(const struct chip *chip)
{
	if (chip->spec->tube)
		return &tube_kind;
	return chip->spec->characters ? &character_kind : &segment_kind;
}

static bool shows_undefined(const struct chip *chip)
{
	return chip_visible(chip) && !chip_defined(chip);
}

void chip_power_on(struct chip *chip)
{
	if (!chip->spec->characters)
		return;
	kind_of(chip)->reset(chip);
	chip->text.lines = 1;
	chip->text.width = 5;
	/* With no reset, the worst is assumed: everything is on. */
	if (chip->bus.levels & PIN_INH) {
		chip->text.dg = 0xffff;
		chip->text.m = 1;
		chip->text.a = 1;
		chip->fields[F_SC] = 0;
	}
}

void chip_init(struct chip *chip, const struct chip_spec *spec, bool inh_wired,
	       const struct chip_listener *listener)
{
	memset(chip, 0, sizeof(*chip));
	chip->spec = spec;
	chip->listener = *listener;
	chip->inh_wired = inh_wired && (!spec->self_reset || spec->res_pin);
	chip->duty = spec->duties;
	chip->in_reset = spec->self_reset;
	chip->noise = 0x75848;
	chip->bus = (struct bus) {
		.levels = chip->inh_wired ? 0 : PIN_INH, .frame.start = NO_TIME, .now = NO_TIME,
		.cl_moved = NO_TIME, .cl_rose = NO_TIME, .di_moved = NO_TIME, .inh_fell = NO_TIME,
		.latched = NO_TIME, .step = INT32_MAX,
	};
	chip_power_on(chip);
	chip->showed_undefined = shows_undefined(chip);
}

void chip_share(struct chip *chip, uint8_t address)
{
	chip->others[address] = true;
	for (int i = 0; i < chip_spec_count; i++)
		if (chip_specs[i].address == address && chip_specs[i].key_address)
			chip->others[chip_specs[i].key_address] = true;
}

static void take_write(struct chip *chip, const struct frame *frame)
{
	bool before = chip->showed_undefined;

	if (frame->bits > MAX_DATA_BITS)
		chip_fault(chip, FAULT_FORMAT, "%d bits are more than any frame has", frame->bits);
	else
		kind_of(chip)->take(chip, frame);
	chip->bus.latched = frame->end;

	chip->showed_undefined = shows_undefined(chip);
	if (chip->showed_undefined && !before)
		chip_fault(chip, FAULT_UNDEFINED, "the display is on over undefined data");
}

void chip_take(struct chip *chip, const struct frame *frame)
{
	const struct chip_spec *spec = chip->spec;

	if (chip->others[frame->address])
		return;
	chip->meaning[0] = '\0';
	if (frame->address == spec->address) {
		take_write(chip, frame);
	} else if (spec_listens(spec, frame->address)) {
		chip_explain(chip, "key read");
		/* A Toyota radio gives one clock more, and works. */
		if (frame->bits < KEY_READ_BITS)
			chip_fault(chip, FAULT_FORMAT, "a key read has %d clocks, not %d",
				   frame->bits, KEY_READ_BITS);
	} else {
		chip_explain(chip, "for another device");
		chip_fault(chip, FAULT_ADDRESS, "the address is 0x%02x, not 0x%02x",
			   frame->address, spec->address);
	}
	if (chip->listener.frame)
		chip->listener.frame(chip->listener.context, frame, chip->meaning);
}

void chip_inh_moved(struct chip *chip)
{
	if (!(chip->bus.levels & PIN_INH) && chip->spec->res_pin)
		kind_of(chip)->reset(chip);
	else if (chip->bus.levels & PIN_INH && !chip->spec->res_pin && !chip_defined(chip))
		chip_fault(chip, FAULT_UNDEFINED, "INH is released over undefined data");
	if (chip->listener.inh)
		chip->listener.inh(chip->listener.context);
	chip->showed_undefined = shows_undefined(chip);
}

void chip_scramble(struct chip *chip)
{
	const struct chip_spec *spec = chip->spec;

	for (const struct field_bits *bits = spec->control; bits->field; bits++)
		chip->fields[bits->field] = chip_random(chip, 1 << bits->width);
	chip->fields[F_CT] %= spec->level_last + 1;
	chip->fields[F_P] %= spec->port_codes ? spec->port_codes : 1;
	do
		chip->duty = &spec->duties[chip_random(chip, ARRAY_SIZE(spec->duties))];
	while (!chip->duty->duty);

	chip->control_set = false;
	chip->in_reset = spec->self_reset;
	chip_power_on(chip);
	kind_of(chip)->scramble(chip);
	chip->showed_undefined = shows_undefined(chip);
}

bool chip_defined(const struct chip *chip)
{
	return chip->control_set && kind_of(chip)->defined(chip);
}

static bool running(const struct chip *chip)
{
	return chip->bus.levels & PIN_INH && !chip->in_reset;
}

static bool asleep(const struct chip *chip)
{
	return chip->fields[F_BU] || chip->fields[F_S];
}

static int port_count(const struct chip *chip)
{
	return chip->spec->port_counts[chip->fields[F_P]];
}

static int key_rows(const struct chip *chip)
{
	return chip->fields[F_K] >= 2 ? 4 : 6 - chip->fields[F_K];
}

static int level(const struct chip *chip)
{
	if (spec_has(chip->spec, F_CTC) && !chip->fields[F_CTC])
		return 100;
	return chip->spec->level_top - chip->spec->level_step * chip->fields[F_CT];
}

bool chip_visible(const struct chip *chip)
{
	return running(chip) && !chip->fields[F_SC] && !asleep(chip);
}

int chip_ports(const struct chip *chip)
{
	int mask = chip->fields[F_PC];

	for (int port = 0; port < port_count(chip); port++)
		mask |= kind_of(chip)->latched(chip, port * chip->duty->duty + 1) << port;
	return running(chip) ? mask : 0;
}

void chip_segments(const struct chip *chip, bool *lit)
{
	int duty = chip->duty->duty;

	memset(lit, 0, MAX_SEGMENT + 1);
	for (int number = spec_last(chip->spec, duty); number; number--)
		lit[number] = kind_of(chip)->latched(chip, number) &&
			      spec_drives(chip->spec, spec_place(chip->spec, duty, number).pin,
					  port_count(chip), key_rows(chip));
}

void picture_light(struct picture *picture, const struct chip_spec *spec, int duty,
		   const bool *lit)
{
	for (int number = spec_last(spec, duty); number; number--) {
		struct place place = spec_place(spec, duty, number);

		picture->dark[place.pin][place.com] = lit[number];
	}
}

void chip_picture(const struct chip *chip, struct picture *picture)
{
	bool lit[MAX_SEGMENT + 1];

	memset(picture, 0, sizeof(*picture));
	if (!chip_visible(chip))
		return;
	if (chip->spec->characters) {
		kind_of(chip)->picture(chip, picture);
	} else {
		chip_segments(chip, lit);
		picture_light(picture, chip->spec, chip->duty->duty, lit);
	}
}

void chip_text(const struct chip *chip, char *text, size_t size)
{
	bool any = false;

	*text = '\0';
	for (int digit = 0; chip->spec->characters; digit++) {
		int address = kind_of(chip)->address(chip, digit), code;
		bool written;

		if (address < 0)
			break;
		written = chip->text.dcram_set >> address & 1;
		code = chip->text.dcram[address];
		append(text, size, "", written ? characters_format(code) : "~", code);
		any |= written;
	}
	if (!any)
		text[0] = '\0';
}

int chip_setting(const struct chip *chip, const char *name)
{
	const struct chip_spec *spec = chip->spec;
	const struct characters *text = &chip->text;
	const struct {
		const char *name;
		bool present;
		int value;
	} settings[] = {
		{ "duty", !spec->tube, chip->duty->duty },
		{ "bias", spec_has(spec, F_DR), chip->fields[F_DR] == spec->half_bias ? 2 : 3 },
		{ "level", spec_has(spec, F_CT), level(chip) },
		{ "fc", spec_has(spec, F_FC), chip->fields[F_FC] },
		{ "cu", spec_has(spec, F_CU), chip->fields[F_CU] },
		{ "dn", spec_has(spec, F_DN), chip->fields[F_DN] },
		{ "oc", spec_has(spec, F_OC), chip->fields[F_OC] },
		{ "kc", spec_has(spec, F_KC), chip->fields[F_KC] },
		{ "sc", true, chip->fields[F_SC] },
		{ "bu", true, asleep(chip) },
		{ "port_count", spec_has(spec, F_P), port_count(chip) },
		{ "key_rows", spec_has(spec, F_K), key_rows(chip) },
		{ "width", spec->characters, text->width },
		{ "dg", spec->characters, text->dg },
		{ "m", spec->characters, text->m },
		{ "a", spec->characters, text->a },
		{ "ac", spec->characters, text->ac },
		{ "ha", spec->characters, text->ha },
		{ "va", spec->characters, text->va },
		{ "grids", spec->tube, chip->tube.grids },
		{ "intensity", spec->tube, chip->tube.intensity },
		{ "blink", spec->tube, chip->tube.blink },
	};

	for (int i = 0; i < ARRAY_SIZE(settings); i++)
		if (settings[i].present && !strcmp(settings[i].name, name))
			return settings[i].value;
	return -1;
}
