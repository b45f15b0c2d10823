// SPDX-License-Identifier: GPL-2.0-only
/* Finds the header of a table, among titles and comments, and passes on its rows */

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "readers.h"
#include "table.h"

#define MAX_TITLES	200
/* For CE, CL and DI */
#define MIN_COLUMNS	3
/* A sample's number and a time */
#define MAX_TIMES	2

/* A line that is kept while more are read. Its number is 0 if there is none. */
struct kept {
	long long number;
	char separator;
	struct row row;
	char text[LINE_SIZE];
};

struct csv {
	struct capture *capture;
	struct table table;
	/* The line in hand, and sigrok's comment that lists the channels but no time column */
	struct kept line, list;
	/* The latest line that could be a header, its units, and the first other line after it */
	struct kept header, units, stray;
	/* All lines from the first that has samples, in case no header follows */
	struct kept first;
	struct text unheaded;
	/* In their first columns, the latest number. NAN once it has not risen, as with a level. */
	double latest[MAX_TIMES];
};

static void keep(struct csv *csv, struct kept *kept, const char *line, char separator)
{
	snprintf(kept->text, LINE_SIZE, "%s", line);
	row_split(kept->text, separator, &kept->row);
	kept->separator = separator;
	kept->number = csv->capture->reader->number;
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
		if (starts_with_nocase(at, "\u00a0"))
			memset(at, ' ', strlen("\u00a0"));
		if (*at == '"' || strchr(SEPARATORS, *at))
			*at = *at == '"' ? ' ' : ',';
	}

	if (strcasestr(line, "Channels (")) {
		keep(csv, &csv->list, value, ',');
		csv->header.number = csv->units.number = csv->stray.number = 0;
		return;
	}
	row_split(value, ',', &row);
	if (matches(line, "*samplerate*|*sample rate*") && row.count && csv->capture->rate <= 0) {
		/* Half of "12,5 MHz" is no rate. */
		if (row.count == 1 || strcasestr(row.cells[0], "Hz"))
			csv->capture->rate = parse_rate(row.cells[0]);
		csv->table.late_rate = strstr(line, "META");
	}
}

/* A row that names CE, CL and DI, or one column for all channels, is surely the header. */
static bool names_pins(const struct csv *csv, const struct row *row)
{
	const struct channels *channels = &csv->capture->channels;
	int named = 0;

	for (int i = 0; i < row->count; i++) {
		if (table_packed_base(row->cells[i]))
			return true;
		for (int pin = CE; pin <= DI; pin++) {
			enum claim claim = channels_claim(channels, pin, row->cells[i]);

			named |= (claim == OWN_NAME || claim == OPTION_NAME) << pin;
		}
	}
	return named == (1 << CE | 1 << CL | 1 << DI);
}

/* Cuts a line with the separator that suits it. True if it is surely the header. */
static bool split_line(struct csv *csv, const char *line)
{
	char suited = '\0';

	for (const char *separator = SEPARATORS; *separator; separator++) {
		keep(csv, &csv->line, line, *separator);
		if (names_pins(csv, &csv->line.row))
			return true;
		if (!suited && (csv->line.row.count >= MIN_COLUMNS || !separator[1]))
			suited = *separator;
	}
	keep(csv, &csv->line, line, suited);
	return false;
}

/* How many cells are values. Channels may be named 0, 1, 2 and so on, and those are none. */
static int count_values(const struct row *row)
{
	double number, last = -1;
	bool rising = true;
	int count = 0;

	for (int i = 0; i < row->count; i++) {
		const char *rest = parse_number(row->cells[i], &number);

		if (!rest || (*rest && parse_volt_unit(rest) <= 0))
			continue;
		rising &= number > last && !row->cells[i][strspn(row->cells[i], "0123456789")];
		last = number;
		count++;
	}
	return rising && count >= MIN_COLUMNS ? 0 : count;
}

static bool has_samples(const struct row *row)
{
	return count_values(row) >= MIN_COLUMNS &&
	       (isdigit((unsigned char)*row->cells[0]) || strspn(row->cells[0], "+-."));
}

/* By default sigrok's header says "logic" for each channel, and it may write none at all. */
static void apply_list(struct csv *csv)
{
	/* With no header, a time column has no unit, and says that rows may be missing. */
	static char unknown_time[] = "time [?]";
	struct row *header = &csv->header.row, *list = &csv->list.row;
	int shift = csv->line.row.count - list->count;
	bool unnamed = !csv->header.number;

	for (int i = 0; !unnamed && i < header->count; i++)
		unnamed = !strcasecmp(header->cells[i], "logic");
	if (!csv->list.number || !unnamed || shift < 0 || shift > 1)
		return;
	if (!csv->header.number) {
		csv->header.number = csv->list.number;
		header->cells[0] = unknown_time;
	}
	header->count = csv->line.row.count;
	memcpy(header->cells + shift, list->cells, list->count * sizeof(*list->cells));
}

/* An error names the line that was kept. */
static bool take_kept(struct csv *csv, const struct kept *kept,
		      bool (*take)(struct table *table, const struct row *row))
{
	struct reader *reader = csv->capture->reader;
	long long latest = reader->number;

	reader->number = kept->number;
	if (kept->number && !take(&csv->table, &kept->row))
		return false;
	reader->number = latest;
	return true;
}

static bool play_row(struct csv *csv, char *line)
{
	struct row row;

	if (*line != '0' && *line != '1' && is_comment(line))
		return true;
	row_split(line, csv->line.separator, &row);
	return !row.count || table_take(&csv->table, &row);
}

static bool play_rows(struct csv *csv)
{
	struct reader *reader = csv->capture->reader;

	for (char *line = reader_line(reader); line; line = reader_line(reader))
		if (!play_row(csv, line))
			return false;
	return true;
}

static void hold_line(struct csv *csv, const char *line, bool samples)
{
	for (int i = 0; samples && i < MAX_TIMES; i++) {
		double number;
		bool rose = parse_number(csv->line.row.cells[i], &number) &&
			    (!csv->first.number || number > csv->latest[i]);

		csv->latest[i] = rose ? number : NAN;
	}
	if (samples && !csv->first.number)
		keep(csv, &csv->first, line, csv->line.separator);
	if (csv->first.number)
		fprintf(csv->unheaded.file, "%s\n", line);
}

/* With no header, the channels may follow a time, or a sample's number and a time. */
static bool play_unheaded(struct csv *csv, const char *next)
{
	static char names[][8] = { "sample", "time", "logic" };
	struct reader *reader = csv->capture->reader;
	struct row header = { .count = csv->first.row.count };
	bool unended = reader->unended;
	int times = 0;

	if (next)
		hold_line(csv, next, false);
	fflush(csv->unheaded.file);
	while (times < MAX_TIMES && header.count - times > MIN_COLUMNS &&
	       !isnan(csv->latest[times]))
		times++;
	for (int i = 0; i < header.count; i++)
		header.cells[i] = names[i < times ? MAX_TIMES - times + i : MAX_TIMES];
	csv->line.separator = csv->first.separator;
	reader->number = csv->first.number;
	if (!table_begin(&csv->table, &header))
		return false;
	reader->number--;
	for (char *rest = csv->unheaded.bytes; *rest;) {
		char *line = strsep(&rest, "\n");

		reader->number++;
		reader->unended = unended && !*rest;
		if (!play_row(csv, line))
			return false;
	}
	return play_rows(csv);
}

/* A comment is a header only if its first cell names a time. */
static void note_line(struct csv *csv, const char *line, bool comment)
{
	const struct row *row = &csv->line.row;

	if (!row->count || (comment && !starts_with_nocase(row->cells[0], "time")))
		return;
	if (csv->header.number && table_has_units(row)) {
		keep(csv, &csv->units, line, csv->line.separator);
	} else if (row->count >= MIN_COLUMNS && !count_values(row)) {
		keep(csv, &csv->header, line, csv->line.separator);
		csv->units.number = csv->stray.number = 0;
	} else if (csv->header.number && !csv->stray.number && !comment) {
		keep(csv, &csv->stray, line, csv->header.separator);
	}
}

/* What the SPI analysers of Logic 2, Logic 1, DSView and sigrok write */
static bool is_decoded(const char *line)
{
	return (strstr(line, "start_time") && strstr(line, "duration")) ||
	       strstr(line, "Packet ID") || strstr(line, "Analyzer Name") ||
	       strstr(line, "MOSI data") || strstr(line, "spi-1: ");
}

static bool play(struct csv *csv, char *line)
{
	struct reader *reader = csv->capture->reader;

	for (int titles = 0; line && titles < MAX_TITLES; line = reader_line(reader), titles++) {
		char *text = line + strspn(line, " \t");
		bool comment = is_comment(text);

		if (matches(text, "$date*|$version*|$comment*|$timescale*|$scope*|$var*"))
			return vcd_play(csv->capture, text);
		if (!comment && is_decoded(text))
			return reader_fail(reader, "these are decoded bytes, and the levels %s",
					   "of the pins are needed: " FROM_ANY);
		/* Some programs write their header as a comment. */
		if (!comment || *text == '#') {
			line = comment ? text + 1 : line;
			if (split_line(csv, line))
				return table_begin(&csv->table, &csv->line.row) && play_rows(csv);
			if (!comment && has_samples(&csv->line.row))
				apply_list(csv);
			if (!comment && has_samples(&csv->line.row) && csv->header.number)
				return take_kept(csv, &csv->header, table_begin) &&
				       take_kept(csv, &csv->units, table_take) &&
				       take_kept(csv, &csv->stray, table_take) &&
				       take_kept(csv, &csv->line, table_take) && play_rows(csv);
			note_line(csv, line, comment);
		}
		hold_line(csv, comment ? text : line, !comment && has_samples(&csv->line.row));
		if (comment)
			take_comment(csv, text);
	}
	if (csv->first.number && !reader->failed)
		return play_unheaded(csv, line);
	reader->number = csv->header.number ? csv->header.number : csv->list.number;
	if (reader->number)
		return reader_fail(reader, "no samples of three channels follow this header");
	reader->number = 1;
	return reader_fail(reader, "this is neither VCD nor a table of samples. %s",
			   "To make one: " FROM_ANY);
}

bool csv_play(struct capture *capture, char *line)
{
	AUTO_FREE struct csv *csv = allocate(sizeof(*csv));
	bool played;

	csv->capture = csv->table.capture = capture;
	text_open(&csv->unheaded);
	played = play(csv, line);
	free(text_close(&csv->unheaded));
	return played;
}
