// SPDX-License-Identifier: GPL-2.0-only
/* From the cells of a table to times and levels */

#include <stdlib.h>
#include <string.h>

#include "table.h"

#define UNIT_SIZE	32
#define UNIT_IN(name)	unit_in(name, (char[UNIT_SIZE]) { 0 })
#define SAMPLE_NAMES	"sample|samples"
#define PACKED_CHANNELS	16
/* A level stays as it was between the first two. No chip would live outside the last two. */
#define LOW_VOLTS	0.8
#define HIGH_VOLTS	2.0
#define MIN_VOLTS	(-3.0)
#define MAX_VOLTS	8.0

/* What is in the brackets of "Time [s]" or "(mV)", and otherwise the whole name */
static const char *unit_in(const char *name, char *unit)
{
	const char *bracket = strpbrk(name, "[(");

	snprintf(unit, UNIT_SIZE, "%s", bracket ? bracket + 1 : name);
	unit[strcspn(unit, "])")] = '\0';
	return trim(unit);
}

int table_packed_base(const char *name)
{
	const char *unit = starts_with_nocase(name, "data") ? name + strlen("data") : "";

	unit += strspn(unit, " ");
	if (!strcasecmp(unit, "[hex]"))
		return 16;
	if (!strcasecmp(unit, "[dec]"))
		return 10;
	return strcasecmp(unit, "[bin]") != 0 ? 0 : 2;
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
static double time_unit(const struct table *table, const char *name)
{
	double chosen = table->capture->options->rate, stated = table->capture->rate;
	double unit = parse_unit(UNIT_IN(name));

	if (matches(name, SAMPLE_NAMES))
		return chosen > 0 && !table->late_rate ? NS_PER_SECOND / chosen : 0;
	if (!strcasecmp(name, "time") || (strcasestr(name, "second") && parse_unit(name) > 0))
		return stated > 0 && !table->late_rate ? sigrok_unit(stated) : unit;
	if (matches(name, "time*|t"))
		return unit;
	return unit > 0 && strpbrk(name, "[(") ? unit : -1;
}

/* Whether the column has numbers that give no time, and the next column has the time */
static bool counts_samples(const struct table *table, const struct row *header, int index)
{
	return matches(header->cells[index], SAMPLE_NAMES) && index + 1 < header->count &&
	       time_unit(table, header->cells[index]) <= 0 &&
	       time_unit(table, header->cells[index + 1]) >= 0;
}

static void add_channels(struct table *table, int index, const char *name)
{
	struct column *column = &table->columns[index];
	struct channels *channels = &table->capture->channels;
	char text[UNIT_SIZE];

	column->volts_per_unit = parse_volt_unit(UNIT_IN(name));
	if (channels->count < PACKED_CHANNELS)
		column->base = table_packed_base(name);
	/* sigrok has this one name for all, unless it is asked for labels. */
	snprintf(text, sizeof(text), "column %d", index + 1);
	if (!strcasecmp(name, "logic"))
		name = text;
	column->channel = column->base ? channels->count :
					 channels_add(channels, name, name, false);
	for (int bit = 0; column->base && bit < PACKED_CHANNELS; bit++) {
		snprintf(text, sizeof(text), "Channel %d", bit);
		channels_add(channels, text, text, false);
	}
}

bool table_begin(struct table *table, const struct row *header)
{
	struct capture *capture = table->capture;

	table->count = header->count;
	table->time_column = -1;
	for (int i = 0; i < header->count; i++) {
		const char *name = header->cells[i];

		table->columns[i].channel = -1;
		if (table->time_column < 0 && counts_samples(table, header, i))
			continue;
		if (table->time_column < 0 && time_unit(table, name) >= 0) {
			table->time_column = i;
			table->ns_per_unit = time_unit(table, name);
			table->unit_open = table->ns_per_unit <= 0 && !strpbrk(name, "[(");
		} else if (table->time_column >= 0 &&
			   !strcmp(name, header->cells[table->time_column])) {
			return reader_fail(capture->reader, "each channel has times of its own; %s",
					   "export them with one time column");
		} else if (*name) {
			add_channels(table, i, name);
		}
	}
	if (!capture_begin(capture))
		return false;
	if (table->time_column < 0 && capture->rate > 0)
		table->ns_per_unit = NS_PER_SECOND / capture->rate;
	capture->timed = table->ns_per_unit > 0;
	return true;
}

/* A unit, a dash, or what oscilloscopes call any channel's numbers, as in "Voltage (V)" */
static bool is_unit_or_kind(const char *cell)
{
	const char *unit = strspn(cell, "[(") ? UNIT_IN(cell) : cell;

	return !unit[strspn(unit, "-")] || parse_unit(unit) > 0 || parse_volt_unit(unit) > 0 ||
	       strcasestr(" value values voltage amplitude ampl level a ma ampere ",
			  FORMATTED(" %.*s ", (int)strcspn(unit, " [("), unit));
}

bool table_has_units(const struct row *row)
{
	int units = 0, others = 0;
	double number;

	if (row->count && !strcasecmp(row->cells[0], "sequence"))
		return true;
	for (int i = row->count > 2; i < row->count; i++) {
		units += *row->cells[i] && is_unit_or_kind(row->cells[i]);
		others += !is_unit_or_kind(row->cells[i]);
	}
	/* Those of three channels are enough. */
	return (!others || units >= 3) && !(row->count && parse_number(row->cells[0], &number));
}

/* A Rigol numbers its samples, and ends this row with the seconds between two. */
static void take_units(struct table *table, const struct row *row)
{
	double ns = parse_unit(UNIT_IN(row->cells[0])), seconds;

	if (!strcasecmp(row->cells[0], "sequence") &&
	    parse_number(row->cells[row->count - 1], &seconds))
		ns = seconds * NS_PER_SECOND;
	for (int i = 1; i < row->count; i++)
		table->columns[i].volts_per_unit = parse_volt_unit(UNIT_IN(row->cells[i])) ?:
						   table->columns[i].volts_per_unit;
	if (ns > 0 || (table->time_column < 0 && starts_with_nocase(row->cells[0], "time"))) {
		table->columns[0].channel = -1;
		table->time_column = 0;
		table->ns_per_unit = ns;
		table->unit_open = ns <= 0;
		table->capture->timed = ns > 0;
	}
}

/* Times of day count from the first, as a double cannot hold a date to the nanosecond. */
static bool take_clock(struct table *table, char *cell, double *ns)
{
	double fraction;
	time_t seconds;

	if (!parse_clock(cell, &seconds, &fraction))
		return reader_fail(table->capture->reader,
				   "the time \"%.40s\" is not like 0.5, 24 us or %s", cell,
				   "2025-03-01T10:00:00.5");
	if (!table->rows) {
		table->first_seconds = seconds;
		table->first_fraction = fraction;
	}
	*ns = ((double)(seconds - table->first_seconds) + fraction - table->first_fraction) *
	      NS_PER_SECOND;
	table->capture->timed = true;
	return true;
}

static bool take_time(struct table *table, char *cell, double *ns)
{
	double number, unit;
	char *rest = parse_number(cell, &number);

	if (!rest || (*rest && parse_unit(rest) <= 0))
		return take_clock(table, cell, ns);
	/* With no unit, whole numbers may count anything, and others are seconds. */
	if (table->unit_open && (*rest || strpbrk(cell, ".,eE")))
		table->ns_per_unit = NS_PER_SECOND;
	table->unit_open &= number == 0;
	unit = *rest ? parse_unit(rest) : table->ns_per_unit;
	table->capture->timed |= unit > 0;
	*ns = number * unit;
	return true;
}

static bool take_packed(struct table *table, const struct column *column, char *cell)
{
	const uint64_t all = (1ULL << PACKED_CHANNELS) - 1;
	bool prefixed = column->base == 2 && starts_with_nocase(cell, "0b");
	char *out = cell, *end;
	uint64_t value;

	for (const char *at = cell + (prefixed ? 2 : 0); *at; at++)
		if (*at != ' ')
			*out++ = *at;
	*out = '\0';
	value = strtoull(cell, &end, column->base);
	if (*end || end == cell || value > all)
		return reader_fail(table->capture->reader, "\"%.40s\" is not 16 bits in base %d",
				   cell, column->base);
	table->levels = (table->levels & ~(all << column->channel)) | value << column->channel;
	return true;
}

/* 0, 1, or `was` for a level that stays. -1 if the cell is none of those. */
static int level_of(struct column *column, char *cell, int was)
{
	double number, unit = column->volts_per_unit;
	char *rest;

	if ((*cell == '0' || *cell == '1') && !cell[1] && unit <= 0)
		return *cell - '0';
	/* Logic 2's mark for a gap */
	if (!strcmp(cell, "X"))
		return was;
	rest = parse_number(cell, &number);
	if (!rest || (*rest && parse_volt_unit(rest) <= 0))
		return -1;
	if (*rest)
		unit = parse_volt_unit(rest);
	if (unit > 0)
		number *= unit;
	column->analog |= unit > 0 || (number != 0 && number != 1);
	if (!column->analog)
		return (int)number;
	if (!(number >= MIN_VOLTS && number <= MAX_VOLTS))
		return -1;
	return number >= HIGH_VOLTS || (was && number > LOW_VOLTS);
}

static bool take_level(struct table *table, const struct row *row, int index)
{
	struct column *column = &table->columns[index];
	char none[] = "", *cell = index < row->count ? row->cells[index] : none;
	uint64_t bit = 1ULL << column->channel;
	int level;

	if (column->base)
		return take_packed(table, column, cell);
	level = level_of(column, cell, !!(table->levels & bit));
	if (level < 0)
		return capture_flaw(table->capture, column->channel, index + 1, cell);
	table->levels = level ? table->levels | bit : table->levels & ~bit;
	return true;
}

bool table_take(struct table *table, const struct row *row)
{
	struct reader *reader = table->capture->reader;
	double ns = (double)table->rows * table->ns_per_unit;

	if (!table->rows && table_has_units(row)) {
		take_units(table, row);
		return true;
	}
	if (row->count > table->count)
		return reader_fail(reader, "%d columns, where the header has %d; %s", row->count,
				   table->count, "if that is from a decimal comma, use semicolons");
	if (table->time_column >= row->count)
		return reader_fail(reader, "column %d is missing", table->time_column + 1);
	if (table->time_column >= 0 && !take_time(table, row->cells[table->time_column], &ns))
		return false;
	for (int i = 0; i < table->count; i++)
		if (table->columns[i].channel >= 0 && !take_level(table, row, i))
			return false;
	table->rows++;
	return capture_sample(table->capture, ns, table->levels);
}
