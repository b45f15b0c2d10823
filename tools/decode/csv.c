// SPDX-License-Identifier: GPL-2.0-only
/* Tables of samples, as sigrok and Saleae write them and as spreadsheets save them again */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "capture.h"

#define MOST_COLUMNS	256
#define MOST_TITLES	200
#define SEPARATORS	",;\t|"

struct row {
	int count;
	char *cells[MOST_COLUMNS];
};

struct csv {
	struct capture *capture;
	char separator;
	/* From the header, or from sigrok's comment, which does not count a time column */
	struct channels channels, listed;
	int listed_count;
	/* The rate came in a META line, after sigrok had chosen its times. They are all 0. */
	bool late_rate;
	/* -1 if each row is one sample */
	int time_column;
	double ns_per_unit;
	long long rows;
	/* The line that is most like a header, for the message if there is none */
	struct channels nearest;
	long long nearest_line;
	int nearest_score;
	char copy[LINE_SIZE];
};

/* Takes one cell off the line, which is NULL after the last. */
static char *next_cell(char **line, char separator)
{
	char *cell = *line, *out = cell, *at = cell;
	bool quoted = false;

	for (; *at && (quoted || *at != separator); at++) {
		if (*at == '"')
			quoted = !quoted;
		else
			*out++ = *at;
	}
	*line = *at ? at + 1 : NULL;
	*out = '\0';
	return out == cell + 1 && *cell > ' ' ? cell : trim(cell);
}

/* Empty cells at the end are not counted. */
static void split(char *line, char separator, struct row *row)
{
	row->count = 0;
	for (int i = 0; line && i < MOST_COLUMNS; i++) {
		row->cells[i] = next_cell(&line, separator);
		if (*row->cells[i])
			row->count = i + 1;
	}
}

static bool is_comment(const char *line)
{
	line += *line == '"';
	return *line == '#' || starts_with(line, "//") || starts_with(line, "META ") ||
	       starts_with(line, "FRAME-") || starts_with(line, "```") ||
	       (*line == ';' && !isdigit((unsigned char)line[1]));
}

static void name_channels(struct csv *csv, const struct row *row, struct channels *channels)
{
	channels_init(channels);
	for (int i = 0; i < row->count; i++)
		channels_add(channels, channel_named(csv->capture, row->cells[i]),
			     row->cells[i], i);
}

static void consider(struct csv *csv, const struct channels *channels, int columns)
{
	int score = 2 * channels_count(channels) + (columns >= 3);

	if (score > csv->nearest_score) {
		csv->nearest = *channels;
		csv->nearest_line = csv->capture->reader->number;
		csv->nearest_score = score;
	}
}

/* A spreadsheet may have quoted sigrok's comments, and put its own separator in them. */
static void take_comment(struct csv *csv, char *line)
{
	char *value = strchr(line, ':');
	struct row row;

	if (!value)
		return;
	*value++ = '\0';
	for (char *at = value; *at; at++) {
		if (starts_with(at, "\u00a0"))
			memset(at, ' ', strlen("\u00a0"));
		if (*at == '"' || strchr(SEPARATORS, *at))
			*at = *at == '"' ? ' ' : ',';
	}
	split(value, ',', &row);

	if (strcasestr(line, "Channels (")) {
		name_channels(csv, &row, &csv->listed);
		csv->listed_count = row.count;
		consider(csv, &csv->listed, row.count);
	} else if (strcasestr(line, "samplerate") && row.count && csv->capture->rate <= 0) {
		/* Half of "12,5 MHz" is no rate. */
		if (row.count == 1 || strcasestr(row.cells[0], "Hz"))
			csv->capture->rate = parse_rate(row.cells[0]);
		csv->late_rate = strstr(line, "META");
	}
}

/* sigrok counts in the largest unit that fits in a sample, and rounds the sample down to it. */
static double sigrok_unit(double rate)
{
	double per_second = 1;

	while (per_second < rate)
		per_second *= 1000;
	return NS_PER_SECOND / rate / (double)(long long)(per_second / rate);
}

/* The nanoseconds in one unit of the column, 0 if that is not known, and -1 if it is no time */
static double time_unit(const struct csv *csv, char *name)
{
	double chosen = csv->capture->options->rate, stated = csv->capture->rate;
	char *unit = strpbrk(name, "[(");

	if (!strcasecmp(name, "sample") || !strcasecmp(name, "samples"))
		return chosen > 0 && !csv->late_rate ? NS_PER_SECOND / chosen : 0;
	if (!strcasecmp(name, "time") || (strcasestr(name, "seconds") && parse_unit(name) > 0))
		return stated > 0 && !csv->late_rate ? sigrok_unit(stated) : parse_unit(name);
	if (!starts_with(name, "time"))
		return -1;
	if (!unit)
		return 0;
	unit[strcspn(unit, "])")] = '\0';
	return parse_unit(trim(unit + 1));
}

static void find_time(struct csv *csv, const struct row *header)
{
	struct capture *capture = csv->capture;
	double rate = capture->options->rate > 0 ? capture->options->rate : capture->rate;

	for (int i = 0; i < header->count && csv->time_column < 0; i++) {
		csv->ns_per_unit = time_unit(csv, header->cells[i]);
		if (csv->ns_per_unit >= 0)
			csv->time_column = i;
	}
	if (csv->time_column < 0)
		csv->ns_per_unit = rate > 0 ? NS_PER_SECOND / rate : 0;
	capture->timed = csv->ns_per_unit > 0;
}

static bool is_level(const char *cell)
{
	return (*cell == '0' || *cell == '1') && !cell[1];
}

/* By default sigrok's header says "logic" for each channel, and it may write none at all. */
static bool follows_list(struct csv *csv, const struct row *row)
{
	int shift = row->count - csv->listed_count;
	const char *cell;

	if (channels_count(&csv->listed) < 3 || shift < 0 || shift > 1)
		return false;
	cell = row->cells[csv->listed.found[CE] + shift];
	if (strcasecmp(cell, "logic") != 0 && !is_level(cell))
		return false;
	csv->channels = csv->listed;
	for (int pin = 0; pin < CHANNELS; pin++)
		if (csv->channels.found[pin] >= 0)
			csv->channels.found[pin] += shift;
	return true;
}

/* Leaves the line's cells in `row` if it is the header, or the first row of a file with none. */
static bool is_header(struct csv *csv, const char *line, struct row *row)
{
	for (const char *separator = SEPARATORS; *separator; separator++) {
		snprintf(csv->copy, LINE_SIZE, "%s", line);
		csv->separator = *separator;
		split(csv->copy, *separator, row);
		name_channels(csv, row, &csv->channels);
		consider(csv, &csv->channels, row->count);
		if (channels_count(&csv->channels) == 3 || follows_list(csv, row))
			return true;
	}
	return false;
}

static bool parse_number(char *cell, double *number)
{
	char *comma = strchr(cell, ','), *end;

	if (comma)
		*comma = '.';
	*number = strtod(cell, &end);
	if (comma)
		*comma = ',';
	return end > cell && !*end;
}

static bool take_level(struct csv *csv, const struct row *row, int pin, unsigned int *levels)
{
	int column = csv->channels.found[pin];
	double level;

	if (column < 0)
		return true;
	if (column >= row->count)
		return reader_fail(csv->capture->reader, "column %d is missing", column + 1);
	if (is_level(row->cells[column]))
		level = *row->cells[column] - '0';
	else if (!parse_number(row->cells[column], &level) || (level != 0 && level != 1))
		return reader_fail(csv->capture->reader, "column %d is \"%.40s\", not 0 or 1",
				   column + 1, row->cells[column]);
	*levels |= (level > 0) << pin;
	return true;
}

static bool take_row(struct csv *csv, const struct row *row, int columns)
{
	struct reader *reader = csv->capture->reader;
	double time = (double)csv->rows++;
	unsigned int levels = 0;

	if (row->count > columns)
		return reader_fail(reader, "%d columns, where the header has %d; %s", row->count,
				   columns, "if that is from a decimal comma, use semicolons");
	for (int pin = 0; pin < CHANNELS; pin++)
		if (!take_level(csv, row, pin, &levels))
			return false;
	if (csv->time_column >= row->count)
		return reader_fail(reader, "column %d is missing", csv->time_column + 1);
	if (csv->time_column >= 0 && !parse_number(row->cells[csv->time_column], &time))
		return reader_fail(reader, "the time \"%.40s\" is not a plain number",
				   row->cells[csv->time_column]);
	return capture_sample(csv->capture, time * csv->ns_per_unit, levels);
}

static bool play_rows(struct csv *csv, struct row *row)
{
	struct reader *reader = csv->capture->reader;
	int columns = row->count;

	if (!channels_check(csv->capture, &csv->channels))
		return false;
	find_time(csv, row);
	if (is_level(row->cells[csv->channels.found[CE]]) &&
	    channel_named(csv->capture, row->cells[csv->channels.found[CE]]) != CE) {
		/* With no header, a time column has no unit, and says that rows may be missing. */
		csv->capture->timed &= columns == csv->listed_count;
		if (!take_row(csv, row, columns))
			return false;
	}

	for (char *line = reader_line(reader); line; line = reader_line(reader)) {
		if (*line != '0' && *line != '1' && is_comment(line))
			continue;
		split(line, csv->separator, row);
		if (row->count && !take_row(csv, row, columns))
			return false;
	}
	return true;
}

static bool find_header(struct csv *csv, char *line)
{
	struct reader *reader = csv->capture->reader;
	struct row row;

	for (int titles = 0; line && titles < MOST_TITLES; line = reader_line(reader), titles++) {
		char *text = line + strspn(line, " \t");

		if (vcd_starts(text))
			return vcd_play(csv->capture, text);
		/* Some programs write their header as a comment. */
		if (*text == '#' && is_header(csv, text + 1, &row))
			return play_rows(csv, &row);
		if (is_comment(text))
			take_comment(csv, text);
		else if (is_header(csv, line, &row))
			return play_rows(csv, &row);
	}
	reader->number = csv->nearest_score ? csv->nearest_line : 1;
	if (csv->nearest_score && !channels_check(csv->capture, &csv->nearest))
		return false;
	if (csv->nearest_score)
		return reader_fail(reader, "no samples follow in the columns that are named here");
	return reader_fail(reader, "this is neither VCD nor a table with a header and samples");
}

bool csv_play(struct capture *capture, char *line)
{
	struct csv *csv = allocate(sizeof(*csv));
	bool played;

	csv->capture = capture;
	csv->time_column = -1;
	channels_init(&csv->listed);
	played = find_header(csv, line);
	free(csv);
	return played;
}
