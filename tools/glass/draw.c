// SPDX-License-Identifier: GPL-2.0-only
/* A glass as text: blocks for dots, box drawing for digits, names for icons */

#include <sys/param.h>

#include "base/utf8.h"
#include "glass.h"

/* With the frame, 100 columns */
#define MAX_COLUMNS	96
#define MIN_COLUMNS	30
#define DIGIT_COLUMNS	6
#define DIGIT_ROWS	5
#define FRAME_COLUMNS	4
/* A ruler numbers every tenth column of dots. */
#define RULER_STEP	10

struct canvas {
	const struct picture *picture;
	FILE *out;
	/* Inside the frame */
	int most, width, column;
	bool numbered;
};

static bool dark(const struct canvas *canvas, struct place place)
{
	return place.pin && canvas->picture->dark[place.pin][place.com];
}

static void put(struct canvas *canvas, const char *text)
{
	if (!canvas->column)
		fputs("│ ", canvas->out);
	fputs(text, canvas->out);
	canvas->column += utf8_count(text);
}

static void end_row(struct canvas *canvas)
{
	while (canvas->column < canvas->width)
		put(canvas, " ");
	fputs(" │\n", canvas->out);
	canvas->column = 0;
}

static void rule(const struct canvas *canvas, const char *left, const char *right)
{
	fputs(left, canvas->out);
	for (int i = 0; i < canvas->width + 2; i++)
		fputs("─", canvas->out);
	fprintf(canvas->out, "%s\n", right);
}

/* In dots, with the gaps between cells */
static int matrix_span(const struct line *line)
{
	return line->width + (line->cell_width ? (line->width - 1) / line->cell_width : 0);
}

static int dots_per_column(const struct line *line)
{
	return matrix_span(line) > MAX_COLUMNS ? 2 : 1;
}

static bool dot(const struct canvas *canvas, const struct line *line, int x, int y)
{
	if (line->cell_width && line->cell_width < line->width) {
		if (x % (line->cell_width + 1) == line->cell_width)
			return false;
		x -= x / (line->cell_width + 1);
	}
	return x < line->width && y < line->height &&
	       dark(canvas, line->pixels[y * line->width + x]);
}

/* Draws the dots from column `first` to the one before `end`, `step` to a character. */
static void draw_dots(struct canvas *canvas, const struct line *line, int first, int end, int step)
{
	/* Bits 0 to 3: top left, top right, bottom left, bottom right */
	static const char *const blocks[] = {
		" ", "▘", "▝", "▀", "▖", "▌", "▞", "▛", "▗", "▚", "▐", "▜", "▄", "▙", "▟", "█",
	};

	for (int y = 0; y < line->height; y += 2) {
		for (int x = first; x < end; x += step) {
			int lit = dot(canvas, line, x, y) |
				  dot(canvas, line, x + step - 1, y) << 1 |
				  dot(canvas, line, x, y + 1) << 2 |
				  dot(canvas, line, x + step - 1, y + 1) << 3;

			put(canvas, lit || !canvas->numbered ? blocks[lit] : "·");
		}
		end_row(canvas);
	}
}

static void draw_matrix(struct canvas *canvas, const struct line *line)
{
	draw_dots(canvas, line, 0, matrix_span(line), dots_per_column(line));
}

static bool any_dark(const struct canvas *canvas, const struct place *places, int count)
{
	while (count && !dark(canvas, places[count - 1]))
		count--;
	return count;
}

static int band_width(const struct canvas *canvas, const struct line *line)
{
	return line->width <= canvas->most ? line->width : canvas->most / RULER_STEP * RULER_STEP;
}

/* A matrix in as many bands as it takes, each with a ruler under it */
static void draw_bands(struct canvas *canvas, const struct line *line, int number)
{
	for (int first = 0; first < line->width; first += band_width(canvas, line)) {
		int end = MIN(first + band_width(canvas, line), line->width);
		bool wanted = false;

		for (int y = 0; y < line->height; y++)
			wanted |= any_dark(canvas, &line->pixels[y * line->width + first],
					   end - first);
		if (!wanted)
			continue;
		draw_dots(canvas, line, first, end, 1);
		put(canvas, FORMATTED("%d/@%d", number, first + 1));
		for (int x = first + RULER_STEP; x <= end; x += RULER_STEP)
			put(canvas, FORMATTED("%*d", x - first - canvas->column, x));
		end_row(canvas);
	}
}

#define NONE		STROKES
#define ACROSS(stroke)	{ NONE, stroke, NONE, stroke }
#define UPRIGHT(stroke)	{ stroke, NONE, stroke, NONE }
#define ALONE(stroke, text) { stroke, NONE, NONE, NONE, text }
#define BLANK		ACROSS(NONE)

/* For each cell of a digit, the strokes that leave it upward, to the right, down and to the left */
static const struct cell {
	enum stroke up, right, down, left;
	const char *text;
} cells[DIGIT_ROWS][DIGIT_COLUMNS] = {
	{ { NONE, S_A1, S_F, NONE }, ACROSS(S_A1), { NONE, S_A2, S_I, S_A1 }, ACROSS(S_A2),
	  { NONE, NONE, S_B, S_A2 }, BLANK },
	{ UPRIGHT(S_F), ALONE(S_H, "╲"), UPRIGHT(S_I), ALONE(S_J, "╱"), UPRIGHT(S_B),
	  ALONE(S_COLON, "•") },
	{ { S_F, S_G1, S_E, NONE }, ACROSS(S_G1), { S_I, S_G2, S_L, S_G1 }, ACROSS(S_G2),
	  { S_B, NONE, S_C, S_G2 }, BLANK },
	{ UPRIGHT(S_E), ALONE(S_K, "╱"), UPRIGHT(S_L), ALONE(S_M, "╲"), UPRIGHT(S_C),
	  ALONE(S_COLON, "•") },
	{ { S_E, S_D1, NONE, NONE }, ACROSS(S_D1), { S_L, S_D2, NONE, S_D1 }, ACROSS(S_D2),
	  { S_C, NONE, NONE, S_D2 }, ALONE(S_POINT, "•") },
};

static bool is_in_part(const struct canvas *canvas, const struct place *digit, enum stroke stroke)
{
	return stroke < S_POINT && digit[stroke].pin && digit[SECOND(stroke)].pin &&
	       dark(canvas, digit[stroke]) != dark(canvas, digit[SECOND(stroke)]);
}

static bool is_whole(const struct canvas *canvas, const struct place *digit, enum stroke stroke)
{
	return stroke != NONE && !is_in_part(canvas, digit, stroke) &&
	       (dark(canvas, digit[stroke]) ||
		(stroke < S_POINT && dark(canvas, digit[SECOND(stroke)])));
}

static const char *cell_text(const struct canvas *canvas, const struct place *digit,
			     const struct cell *cell)
{
	static const char *const joints[] = {
		" ", "╹", "╺", "┗", "╻", "┃", "┏", "┣", "╸", "┛", "━", "┻", "┓", "┫", "┳", "╋",
	};
	const enum stroke arms[] = { cell->up, cell->right, cell->down, cell->left };
	/* The stroke that has the cell to itself, if one has */
	enum stroke own = cell->text || cell->up == cell->down ? cell->up : NONE;
	int lit = 0;

	if (is_in_part(canvas, digit, cell->left == cell->right && own == NONE ? cell->left : own))
		return "·";
	for (int i = 0; i < ARRAY_SIZE(arms); i++)
		lit |= is_whole(canvas, digit, arms[i]) << i;
	if (!lit && cell == &cells[2][2] && dark(canvas, digit[S_CENTRE]))
		return "•";
	return lit && cell->text ? cell->text : joints[lit];
}

static void draw_digits(struct canvas *canvas, const struct line *line, int first, int end)
{
	for (int y = 0; y < DIGIT_ROWS; y++) {
		for (int i = first; i < end; i++)
			for (int x = 0; x < DIGIT_COLUMNS; x++)
				put(canvas, cell_text(canvas, line->digits[i], &cells[y][x]));
		end_row(canvas);
	}
}

static void draw_numbers(struct canvas *canvas, int number, int first, int end)
{
	for (int i = first; i < end; i++) {
		const char *name = FORMATTED(i < 99 ? " %d/%d" : "%d/%d", number, i + 1);

		put(canvas, FORMATTED("%-*s", DIGIT_COLUMNS, name));
	}
	end_row(canvas);
}

static int icon_columns(const struct icon *icon)
{
	return (icon->bar ? icon->count : 1) + 1 + utf8_count(icon->name);
}

/* Starts a new row if the text would not fit. */
static void put_whole(struct canvas *canvas, const char *before, const char *text)
{
	if (canvas->column + utf8_count(before) + utf8_count(text) > canvas->width)
		end_row(canvas);
	if (*before)
		put(canvas, before);
	put(canvas, text);
}

static void draw_icon(struct canvas *canvas, const struct icon *icon)
{
	bool all_lit = true;

	if (canvas->column && canvas->column + 2 + icon_columns(icon) > canvas->width)
		end_row(canvas);
	if (canvas->column)
		put(canvas, "  ");
	for (int i = 0; i < icon->count; i++) {
		all_lit &= dark(canvas, icon->places[i]);
		if (icon->bar)
			put_whole(canvas, "", dark(canvas, icon->places[i]) ? "█" : "░");
	}
	put_whole(canvas, icon->bar ? " " : all_lit ? "● " : "· ", icon->name);
}

static int line_columns(const struct canvas *canvas, const struct line *line)
{
	int digits = MIN(line->digit_count, canvas->most / DIGIT_COLUMNS) * DIGIT_COLUMNS;

	if (!line->width)
		return digits;
	if (canvas->numbered)
		return MAX(digits, MAX(band_width(canvas, line), RULER_STEP));
	return MAX(digits, (matrix_span(line) - 1) / dots_per_column(line) + 1);
}

/* A glass that is not described is drawn as the chip sees it: S pins across, and COMs down. */
static void draw_unmapped(struct canvas *canvas, const struct glass *glass)
{
	static struct line line;

	line.width = spec_duty(glass->spec, glass->duty)->pins;
	line.height = 0;
	for (int i = 0; i < ARRAY_SIZE(glass->spec->duties); i++)
		line.height = MAX(line.height, glass->spec->duties[i].duty);
	for (int i = 0; i < line.width * line.height; i++)
		line.pixels[i] = (struct place) { i % line.width + 1, i / line.width + 1 };

	canvas->width = line_columns(canvas, &line);
	rule(canvas, "╭", "╮");
	draw_matrix(canvas, &line);
}

static void draw_line(struct canvas *canvas, const struct line *line, int number)
{
	int per_row = canvas->most / DIGIT_COLUMNS;

	if (canvas->numbered) {
		draw_bands(canvas, line, number);
	} else if (line->width) {
		if (number > 1)
			end_row(canvas);
		draw_matrix(canvas, line);
	}
	for (int first = 0; first < line->digit_count; first += per_row) {
		int end = MIN(first + per_row, line->digit_count);
		bool wanted = !canvas->numbered;

		for (int i = first; i < end; i++)
			wanted |= any_dark(canvas, line->digits[i], DIGIT_PLACES);
		if (wanted)
			draw_digits(canvas, line, first, end);
		if (wanted && canvas->numbered)
			draw_numbers(canvas, number, first, end);
	}
}

static void draw_mapped(struct canvas *canvas, const struct glass *glass)
{
	canvas->width = glass->icon_count ? MIN_COLUMNS : 1;
	for (int i = 0; i < glass->line_count; i++)
		canvas->width = MAX(canvas->width, line_columns(canvas, &glass->lines[i]));
	for (int i = 0; i < glass->icon_count; i++)
		canvas->width = MAX(canvas->width,
				    MIN(icon_columns(&glass->icons[i]), canvas->most));

	rule(canvas, "╭", "╮");
	for (int i = 0; i < glass->line_count; i++)
		draw_line(canvas, &glass->lines[i], i + 1);
	for (int i = 0; i < glass->icon_count; i++)
		draw_icon(canvas, &glass->icons[i]);
	if (canvas->column)
		end_row(canvas);
}

void glass_draw(const struct glass *glass, const struct picture *picture, FILE *out)
{
	struct canvas canvas = {
		.picture = picture, .out = out, .numbered = glass->columns,
		.most = glass->columns ? glass->columns - FRAME_COLUMNS : MAX_COLUMNS,
	};

	if (glass->line_count || glass->icon_count)
		draw_mapped(&canvas, glass);
	else
		draw_unmapped(&canvas, glass);
	rule(&canvas, "╰", "╯");
}
