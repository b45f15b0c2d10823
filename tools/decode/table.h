/* SPDX-License-Identifier: GPL-2.0-only */
/* A table of samples, from its header on */
#ifndef DECODE_TABLE_H
#define DECODE_TABLE_H

#include "capture.h"
#include "cells.h"

struct table {
	struct capture *capture;
	/* The rate came in a META line, after sigrok had chosen its times. They are all 0. */
	bool late_rate;
	int count;
	struct column {
		/* The first of its channels, or -1 */
		int channel;
		/* Of a number that has a bit for each channel, and otherwise 0 */
		int base;
		double volts_per_unit;
		/* It has had a number other than 0 and 1. */
		bool analog;
	} columns[MAX_COLUMNS];
	/* -1 if each row is one sample */
	int time_column;
	/* 0 if that is not known */
	double ns_per_unit;
	/* Nothing says what the times count, and none but 0 has come. */
	bool unit_open;
	/* The first time of day */
	time_t first_seconds;
	double first_fraction;
	long long rows;
	uint64_t levels;
};

/* The base of a column such as "Data[Hex]", and 0 for any other name */
int table_packed_base(const char *name);
/* Whether a row gives the columns' units, as oscilloscopes write under the header */
bool table_has_units(const struct row *row);
/* These are false after a message. */
bool table_begin(struct table *table, const struct row *header);
bool table_take(struct table *table, const struct row *row);

#endif
