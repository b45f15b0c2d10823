// SPDX-License-Identifier: GPL-2.0-only
/* Reading a glass from the device tree. The driver has judged it; what is amiss is left dark. */

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/utf8.h"
#include "glass.h"

const struct chip_spec *glass_chip(const char *node)
{
	char list[256];
	int length = node_read(node, "compatible", list, sizeof(list));

	for (const char *name = list; name < list + length; name += strlen(name) + 1) {
		const char *comma = strchr(name, ',');

		if (comma && spec_find(comma + 1))
			return spec_find(comma + 1);
	}
	return NULL;
}

static struct place place_at(uint32_t pin, uint32_t com)
{
	if (pin > MAX_PINS || com > MAX_COMS)
		return (struct place) { 0 };
	return (struct place) { pin, com };
}

static struct place place_of(const struct glass *glass, uint32_t number)
{
	if (!number || number > (uint32_t)spec_last(glass->spec, glass->duty))
		return (struct place) { 0 };
	return spec_place(glass->spec, glass->duty, (int)number);
}

static void load_pieces(const struct glass *glass, struct place *digit, const char *node)
{
	uint32_t pairs[2 * S_POINT];
	int count = node_cells(node, "onnn,pieces", pairs, ARRAY_SIZE(pairs));

	for (int i = 0; i + 1 < count; i += 2) {
		struct place first = place_of(glass, pairs[i]);

		for (int stroke = 0; stroke < S_POINT && first.pin; stroke++)
			if (digit[stroke].pin == first.pin && digit[stroke].com == first.com)
				digit[SECOND(stroke)] = place_of(glass, pairs[i + 1]);
	}
}

static void load_digit(const struct glass *glass, struct line *line, const char *node)
{
	/* Which entry of `segments` each stroke is */
	static const int of_7[] = { 0, 0, 1, 2, 3, 3, 4, 5, 6, 6, 7, 7, 7, 7, 7, 7 };
	static const int of_14[] = { 0, 0, 1, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13 };
	uint32_t numbers[S_POINT] = { 0 };
	int count = node_cells(node, "segments", numbers, S_POINT);
	int index = node_int(node, "reg", MAX_DIGITS);
	struct place *digit;

	if (index >= MAX_DIGITS)
		return;
	digit = line->digits[index];
	for (int i = 0; i < S_POINT; i++)
		digit[i] = place_of(glass, numbers[count == 7 ? of_7[i] :
						   count == 14 ? of_14[i] : i]);
	digit[S_POINT] = place_of(glass, node_int(node, "onnn,point", 0));
	digit[S_COLON] = place_of(glass, node_int(node, "onnn,colon", 0));
	digit[S_CENTRE] = place_of(glass, node_int(node, "onnn,centre", 0));
	load_pieces(glass, digit, node);
	line->digit_count = MAX(line->digit_count, index + 1);
	line->max_segments = MAX(line->max_segments, count);
}

/* Expands <first last> runs, which may descend. Returns how many numbers there are. */
static int load_runs(const char *node, const char *name, uint32_t *numbers, int most)
{
	uint32_t ends[2 * MAX_PINS];
	int cells = node_cells(node, name, ends, ARRAY_SIZE(ends));
	int count = 0;

	for (int i = 0; i + 1 < cells; i += 2) {
		for (uint32_t n = ends[i]; count < most; n = n < ends[i + 1] ? n + 1 : n - 1) {
			numbers[count++] = n;
			if (n == ends[i + 1])
				break;
		}
	}
	return count;
}

static void load_matrix(const struct glass *glass, struct line *line, const char *node)
{
	uint32_t numbers[MAX_PIXELS], pins[MAX_PINS], coms[MAX_COMS];
	int count = node_cells(node, "onnn,pixels", numbers, MAX_PIXELS);
	int width = node_int(node, "onnn,width", 0);

	line->cell_width = node_int(node, "onnn,cell-width", 0);
	if (width && width <= count) {
		line->width = width;
		line->height = count / width;
		for (int i = 0; i < count; i++)
			line->pixels[i] = place_of(glass, numbers[i]);
		return;
	}
	line->width = load_runs(node, "onnn,columns", pins, MAX_PINS);
	line->height = load_runs(node, "onnn,rows", coms, MAX_COMS);
	for (int y = 0; y < line->height; y++)
		for (int x = 0; x < line->width; x++)
			line->pixels[y * line->width + x] = place_at(pins[x], coms[y]);
}

static void load_line(struct glass *glass, const char *node)
{
	int index = node_int(node, "reg", MAX_LINES);

	if (index >= MAX_LINES)
		return;
	for_each_child(digit, node)
		load_digit(glass, &glass->lines[index], digit.path.text);
	load_matrix(glass, &glass->lines[index], node);
	glass->line_count = MAX(glass->line_count, index + 1);
}

int glass_cell(const char *node, int digit)
{
	int grids = node_int(node, "onnn,digits", TUBE_GRIDS);
	const struct chip_spec *spec = glass_chip(node);

	if (!spec || !spec->tube || grids > TUBE_GRIDS || node_has(node, "onnn,grid1-left"))
		return digit;
	return digit < grids ? grids - 1 - digit : digit;
}

/* A space parts the characters from the accessory row above, or the extra anodes below. */
static void imply_line(struct glass *glass, const char *node)
{
	struct line *line = &glass->lines[0];
	int width = node_int(node, "onnn,font-width", 5) == 6 ? 6 : 5;
	int digits = node_int(node, "onnn,digits", ALATCH_BITS);

	line->width = MIN(digits, ALATCH_BITS / width) * width;
	line->height = MAX_COMS + !glass->spec->tube;
	line->cell_width = width == 5 ? 5 : 0;
	for (int x = 0; x < line->width; x++) {
		int pin = glass_cell(node, x / width) * width + x % width + 1;

		for (int com = 1 + glass->spec->tube; com <= MAX_COMS; com++) {
			int y = glass->spec->tube ? com - 1 - (com <= 8) : com - (com == 1);

			line->pixels[y * line->width + x] = place_at(pin, com);
		}
	}
	glass->line_count = 1;
}

static void load_icon(struct glass *glass, const char *node)
{
	struct icon *icon = &glass->icons[glass->icon_count];
	uint32_t numbers[MAX_SEGMENT];

	icon->count = node_cells(node, "segments", numbers, MAX_SEGMENT);
	icon->places = icon->count ? calloc(icon->count, sizeof(*icon->places)) : NULL;
	if (!icon->places)
		return;
	for (int i = 0; i < icon->count; i++)
		icon->places[i] = place_of(glass, numbers[i]);
	icon->bar = node_has(node, "onnn,bar");
	if (node_read(node, "function", icon->name, NAME_SIZE) <= 0 &&
	    node_read(node, "label", icon->name, NAME_SIZE) <= 0)
		snprintf(icon->name, NAME_SIZE, "%s", strrchr(node, '/') + 1);
	make_printable(icon->name);
	glass->icon_count++;
}

struct glass *glass_load(const char *node)
{
	const struct chip_spec *spec = glass_chip(node);
	struct glass *glass = spec ? calloc(1, sizeof(*glass)) : NULL;

	if (!glass)
		return NULL;
	glass->spec = spec;
	glass->duty = node_int(node, "onnn,duty", 0);
	if (!spec_duty(spec, glass->duty))
		glass->duty = spec->duties[0].duty;
	for_each_child(line, node)
		if (starts_with(line.name, "line@"))
			load_line(glass, line.path.text);
	for_each_child(led, JOINED(node, "leds"))
		if (glass->icon_count < MAX_ICONS)
			load_icon(glass, led.path.text);
	if (spec->characters)
		imply_line(glass, node);
	return glass;
}

void glass_free(struct glass **glass)
{
	for (int i = 0; *glass && i < (*glass)->icon_count; i++)
		free((*glass)->icons[i].places);
	free(*glass);
}
