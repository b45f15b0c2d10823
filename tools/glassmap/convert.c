// SPDX-License-Identifier: GPL-2.0-only
/* Between a map, which is by segment, and a glass, which is by what the user sees */

#include <string.h>

#include "base/utf8.h"
#include "map.h"

static struct place place_of(const struct map *map, int number)
{
	return spec_place(map->spec, map->duty, number);
}

int map_number(const struct map *map, struct place place)
{
	for (int number = 1; place.pin && number <= MAX_SEGMENT; number++)
		if (map->usable[number] && place_of(map, number).pin == place.pin &&
		    place_of(map, number).com == place.com)
			return number;
	return 0;
}

static void reach(int *count, int index)
{
	if (index >= *count)
		*count = index + 1;
}

static void measure_lines(struct glass *glass, const struct answer *answer)
{
	for (const struct use *use = answer->uses; use < answer->uses + answer->use_count; use++) {
		reach(&glass->line_count, use->line);
		reach(&glass->lines[use->line].digit_count, use->digit);
	}
	if (answer->meaning == IN_MATRIX) {
		reach(&glass->line_count, answer->dot.line);
		reach(&glass->lines[answer->dot.line].width, answer->dot.at[X]);
		reach(&glass->lines[answer->dot.line].height, answer->dot.at[Y]);
	}
}

/* A step of -1 is a part of an icon. */
static void add_to_icon(struct glass *glass, const char *name, int step, struct place place)
{
	struct icon *icon = glass->icons;

	while (icon->places && (strcmp(icon->name, name) != 0 || icon->bar != (step >= 0)))
		if (++icon == glass->icons + MAX_ICONS)
			return;
	if (!icon->places) {
		snprintf(icon->name, NAME_SIZE, "%s", name);
		icon->bar = step >= 0;
		icon->places = allocate(MAX_SEGMENT * sizeof(*icon->places));
		glass->icon_count++;
	}
	step = icon->bar ? step : icon->count;
	icon->places[step] = place;
	reach(&icon->count, step);
}

static void add_segment(struct glass *glass, const struct answer *answer, struct place place)
{
	struct line *matrix = &glass->lines[answer->dot.line];

	for (const struct use *use = answer->uses; use < answer->uses + answer->use_count; use++) {
		struct place *digit = glass->lines[use->line].digits[use->digit];

		for (int stroke = 0; stroke < STROKES; stroke++)
			if (use->strokes & BIT(stroke))
				digit[use->strokes & PIECE ? SECOND(stroke) : stroke] = place;
	}
	if (answer->meaning == IN_MATRIX)
		matrix->pixels[answer->dot.at[Y] * matrix->width + answer->dot.at[X]] = place;
	if (*answer->name)
		add_to_icon(glass, answer->name, answer->meaning == IN_BAR ? answer->step : -1,
			    place);
	if (*answer->also && strcmp(answer->also, answer->name) != 0)
		add_to_icon(glass, answer->also, -1, place);
}

struct glass *map_to_glass(const struct map *map, const bool *only)
{
	struct glass *glass = allocate(sizeof(*glass));

	glass->spec = map->spec;
	glass->duty = map->duty;
	for (int line = 0; line < MAX_LINES && !only; line++)
		glass->lines[line].cell_width = map->cell_widths[line];
	for (int number = 1; number <= MAX_SEGMENT; number++)
		measure_lines(glass, &map->answers[number]);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (!only || only[number])
			add_segment(glass, &map->answers[number], place_of(map, number));
	return glass;
}

void map_draw(const struct map *map, const bool *lit, int columns, FILE *out)
{
	AUTO_GLASS struct glass *glass = map_to_glass(map, lit);
	struct picture picture = { 0 };

	picture_light(&picture, map->spec, map->duty, lit);
	glass->columns = columns;
	glass_draw(glass, &picture, out);
}

/* The place's answer, if it has that meaning or had none. Otherwise NULL. */
static struct answer *claim(struct map *map, struct place place, enum meaning meaning)
{
	int number = map_number(map, place);
	struct answer *answer = &map->answers[number];

	map->partial |= place.pin && !number;
	if (!number || (answer->meaning && answer->meaning != meaning))
		return NULL;
	answer->meaning = meaning;
	answer->guessed = true;
	return answer;
}

static void take_digit(struct map *map, const struct place *places, int line, int digit)
{
	for (int i = 0; i < DIGIT_PLACES; i++) {
		struct answer *answer = claim(map, places[i], IN_DIGIT);
		const struct use use = { line, digit, BIT(i % STROKES) | (i / STROKES) * PIECE };

		/* A segment cannot be both a first and a second piece here. */
		if (answer && (i < STROKES || !answer->use_count || answer->uses->strokes & PIECE))
			answer_add(answer, &use);
	}
}

static void take_line(struct map *map, const struct line *line, int index)
{
	for (int digit = 0; digit < line->digit_count; digit++)
		take_digit(map, line->digits[digit], index, digit);
	if (line->width > MAX_WIDTH || line->height > MAX_HEIGHT)
		return;
	for (int i = 0; i < line->width * line->height; i++) {
		struct answer *answer = claim(map, line->pixels[i], IN_MATRIX);

		if (answer)
			answer->dot = (struct dot) { index, { i % line->width, i / line->width } };
	}
	map->cell_widths[index] = line->cell_width;
}

static void take_icon(struct map *map, const struct icon *icon)
{
	enum meaning meaning = icon->bar ? IN_BAR : IN_ICON;
	char own[ICON_BYTES + 1];

	snprintf(own, sizeof(own), "%.*s", ICON_BYTES, *icon->name ? icon->name : "led");
	make_printable(own);
	if (icon->bar)
		map_rename_bar(map, own, ANY_STEP);
	for (int i = 0; i < icon->count && i < MAX_STEPS; i++) {
		struct answer *answer = claim(map, icon->places[i], meaning);

		if (!answer || *answer->also || (icon->bar && *answer->name))
			continue;
		snprintf(*answer->name ? answer->also : answer->name, sizeof(own), "%s", own);
		answer->step = icon->bar ? i : 0;
	}
}

void map_from_glass(struct map *map, const struct glass *glass)
{
	/* The LC75810's line is not made of segments. */
	for (int i = 0; i < glass->line_count && !map->spec->characters; i++)
		take_line(map, &glass->lines[i], i);
	for (int i = 0; i < glass->icon_count; i++)
		take_icon(map, &glass->icons[i]);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (map_is_open(map, number))
			claim(map, place_of(map, number), NOTHING);
}
