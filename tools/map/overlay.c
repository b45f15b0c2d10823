// SPDX-License-Identifier: GPL-2.0-only
/* A map as device tree source */

#include <string.h>

#include "overlay.h"

#define NODE	"\t\t\t\t"

void print_string(const char *text, FILE *out)
{
	fputc('"', out);
	for (; *text; text++) {
		unsigned char byte = *text;

		if (byte < ' ' || byte == 0x7f || byte == '"' || byte == '\\')
			fprintf(out, "\\x%02x", byte);
		else
			fputc(byte, out);
	}
	fputc('"', out);
}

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

static void print_digit(const struct map *map, int line, int digit, FILE *out)
{
	int numbers[STROKES], segments;

	for (int stroke = 0; stroke < STROKES; stroke++)
		numbers[stroke] = map_owner(map, &(struct use) { line, digit, BIT(stroke) });
	segments = segments_needed(numbers);

	fprintf(out, "\n" NODE "\tdigit@%x {\n" NODE "\t\treg = <%d>;\n" NODE "\t\tsegments = <",
		digit, digit);
	for (int stroke = 0; stroke < S_POINT; stroke++)
		if (has_entry(segments, stroke))
			fprintf(out, "%s%d", stroke ? " " : "", numbers[stroke]);
	fputs(">;\n", out);
	if (numbers[S_POINT])
		fprintf(out, NODE "\t\tonnn,point = <%d>;\n", numbers[S_POINT]);
	if (numbers[S_COLON])
		fprintf(out, NODE "\t\tonnn,colon = <%d>;\n", numbers[S_COLON]);
	fputs(NODE "\t};\n", out);
}

static void print_cell_counts(const char *indent, FILE *out)
{
	fprintf(out, "%s#address-cells = <1>;\n%s#size-cells = <0>;\n", indent, indent);
}

/* The driver takes no gap, so a line with no digits gives up its number. */
static void print_lines(const struct map *map, FILE *out)
{
	int printed = 0;

	for (int line = 0; line < MAX_LINES; line++) {
		int digits = map_digits(map, line);

		if (!digits)
			continue;
		if (!printed)
			print_cell_counts(NODE, out);
		fprintf(out, "\n" NODE "line@%d {\n" NODE "\treg = <%d>;\n", printed, printed);
		print_cell_counts(NODE "\t", out);
		for (int digit = 0; digit < digits; digit++)
			print_digit(map, line, digit, out);
		fputs(NODE "};\n", out);
		printed++;
	}
}

static void print_icons(const struct map *map, FILE *out)
{
	const struct answer *answers = map->answers;
	bool done[MAX_SEGMENT + 1] = { false };
	int printed = 0;

	for (int first = 1; first <= MAX_SEGMENT; first++) {
		if (answers[first].meaning != IN_ICON || done[first])
			continue;
		fprintf(out, "%s\n" NODE "\tled-%x {\n" NODE "\t\tfunction = ",
			printed ? "" : "\n" NODE "leds {", printed);
		print_string(answers[first].icon, out);
		fputs(";\n" NODE "\t\tsegments = <", out);
		for (int number = first; number <= MAX_SEGMENT; number++) {
			if (!strcmp(answers[number].icon, answers[first].icon)) {
				fprintf(out, "%s%d", number > first ? " " : "", number);
				done[number] = true;
			}
		}
		fputs(">;\n" NODE "\t};\n", out);
		printed++;
	}
	if (printed)
		fputs(NODE "};\n", out);
}

char *overlay_source(const struct map *map, const struct wiring *wiring)
{
	struct text text;
	FILE *out = text_open(&text);

	fputs(wiring->before.bytes, out);
	print_lines(map, out);
	print_icons(map, out);
	fputs(wiring->after.bytes, out);
	return text_close(&text);
}
