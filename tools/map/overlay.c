// SPDX-License-Identifier: GPL-2.0-only
/* A map as device tree source */

#include <stdlib.h>

#include "overlay.h"

#define NUMBERS_PER_ROW	12
#define NEXT_ROW	"\n\t\t\t\t\t\t\t"
#define LIST_SIZE	(5UL * MAX_SEGMENT)

/* The fewest segments that tell the digit's strokes apart: 7, 14 or 16 */
static int segments_needed(const int *numbers)
{
	if (numbers[S_A1] != numbers[S_A2] || numbers[S_D1] != numbers[S_D2])
		return 16;
	for (int stroke = S_H; stroke <= S_M; stroke++)
		if (numbers[stroke])
			return 14;
	return numbers[S_G1] == numbers[S_G2] ? 7 : 14;
}

static bool has_entry(int segments, int stroke)
{
	if (stroke == S_A2 || stroke == S_D2)
		return segments == 16;
	return stroke < S_G2 || segments > 7;
}

static void write_pieces(const int *numbers, struct writer *writer)
{
	char list[256] = "";

	for (int stroke = 0; stroke < S_POINT; stroke++) {
		int first = numbers[stroke], second = numbers[SECOND(stroke)], earlier = 0;

		while (numbers[earlier] != first || numbers[SECOND(earlier)] != second)
			earlier++;
		if (second && second != first && earlier == stroke)
			APPEND(list, ", ", "<%d %d>", first, second);
	}
	if (*list)
		write_line(writer, "onnn,pieces = %s;", list);
}

static void write_digit(const struct map *map, const struct place *places, int digit,
			struct writer *writer)
{
	int numbers[DIGIT_PLACES];
	char list[128] = "";

	for (int i = 0; i < DIGIT_PLACES; i++)
		numbers[i] = map_number(map, places[i]);
	for (int stroke = 0; stroke < S_POINT; stroke++)
		if (!numbers[stroke])
			numbers[stroke] = numbers[SECOND(stroke)];
	for (int stroke = 0; stroke < S_POINT; stroke++)
		if (has_entry(segments_needed(numbers), stroke))
			APPEND(list, " ", "%d", numbers[stroke]);

	write_line(writer, "\ndigit@%x {", digit);
	write_line(writer, "reg = <%d>;", digit);
	write_line(writer, "segments = <%s>;", list);
	write_pieces(numbers, writer);
	if (numbers[S_CENTRE])
		write_line(writer, "onnn,centre = <%d>;", numbers[S_CENTRE]);
	if (numbers[S_POINT])
		write_line(writer, "onnn,point = <%d>;", numbers[S_POINT]);
	if (numbers[S_COLON])
		write_line(writer, "onnn,colon = <%d>;", numbers[S_COLON]);
	write_ends(writer, writer->depth - 1);
}

/* With `gaps`, a place that is nowhere is written as 0. Otherwise it is left out. */
static char *list_numbers(const struct map *map, const struct place *places, int count, bool gaps,
			  char *list)
{
	*list = '\0';
	for (int i = 0, listed = 0; i < count; i++)
		if (places[i].pin || gaps)
			append(list, LIST_SIZE, listed++ % NUMBERS_PER_ROW ? " " : NEXT_ROW, "%d",
			       map_number(map, places[i]));
	return list;
}

static void write_runs(const char *property, const int *numbers, int count, struct writer *writer)
{
	char list[LIST_SIZE] = "";

	for (int first = 0, last; first < count; first = last + 1) {
		/* No number comes twice, so a run cannot turn round. */
		for (last = first; last + 1 < count && abs(numbers[last + 1] - numbers[last]) == 1;)
			last++;
		APPEND(list, ", ", "<%d %d>", numbers[first], numbers[last]);
	}
	write_line(writer, "%s = %s;", property, list);
}

/* Whether each column is one S pin, and each row one COM. If so, these are they. */
static bool is_grid(const struct line *line, int *pins, int *coms)
{
	for (int i = 0; i < line->width * line->height; i++) {
		struct place place = line->pixels[i];
		int x = i % line->width, y = i / line->width;

		if (!place.pin || (y && place.pin != pins[x]) || (x && place.com != coms[y]))
			return false;
		pins[x] = place.pin;
		coms[y] = place.com;
	}
	return true;
}

static void write_matrix(const struct map *map, const struct line *line, struct writer *writer)
{
	int pins[MAX_WIDTH] = { 0 }, coms[MAX_HEIGHT] = { 0 }, size = line->width * line->height;
	char list[LIST_SIZE];

	if (is_grid(line, pins, coms)) {
		write_runs("onnn,columns", pins, line->width, writer);
		write_runs("onnn,rows", coms, line->height, writer);
	} else {
		write_line(writer, "onnn,width = <%d>;", line->width);
		write_line(writer, "onnn,pixels =");
		for (int i = 0; i < size; i += line->width)
			write_line(writer, "\t<%s>%c",
				   list_numbers(map, &line->pixels[i], line->width, true, list),
				   i + line->width < size ? ',' : ';');
	}
	if (line->cell_width)
		write_line(writer, "onnn,cell-width = <%d>;", line->cell_width);
}

static void open_line(int index, int depth, struct writer *writer)
{
	write_ends(writer, depth);
	if (!index)
		write_cell_counts(writer);
	write_line(writer, "\nline@%d {", index);
	write_line(writer, "reg = <%d>;", index);
}

static void write_icon(const struct map *map, const struct icon *icon, int index,
		       struct writer *writer)
{
	AUTO_FREE struct text name = { 0 };
	char list[LIST_SIZE];

	print_string(icon->name, text_open(&name));
	write_line(writer, index ? "\nled-%x {" : "led-%x {", index);
	write_line(writer, "function = %s;", text_close(&name));
	write_line(writer, "segments = <%s>;",
		   list_numbers(map, icon->places, icon->count, false, list));
	if (icon->bar)
		write_line(writer, "onnn,bar;");
	write_ends(writer, writer->depth - 1);
}

/* The driver takes no gap, and no line of both dots and digits, so lines are numbered anew. */
void overlay_write(const struct map *map, struct writer *writer)
{
	AUTO_GLASS struct glass *glass = map_to_glass(map, NULL);
	int depth = writer->depth, written = 0;

	for (const struct line *line = glass->lines; line < glass->lines + MAX_LINES; line++) {
		if (line->width) {
			open_line(written++, depth, writer);
			write_matrix(map, line, writer);
		}
		if (line->digit_count) {
			open_line(written++, depth, writer);
			write_cell_counts(writer);
		}
		for (int digit = 0; digit < line->digit_count; digit++)
			write_digit(map, line->digits[digit], digit, writer);
	}
	write_ends(writer, depth);
	if (glass->icon_count)
		write_line(writer, "\nleds {");
	for (int i = 0; i < glass->icon_count; i++)
		write_icon(map, &glass->icons[i], i, writer);
	write_ends(writer, depth);
	if (node_has(writer->display->node.text, "lamps"))
		copy_node(writer, JOINED(writer->display->node.text, "lamps"));
	write_ends(writer, 0);
}
