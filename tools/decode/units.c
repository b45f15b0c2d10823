// SPDX-License-Identifier: GPL-2.0-only
/* Rates, times and volts in text */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/command.h"
#include "units.h"

double parse_rate(const char *text)
{
	char *end;
	double rate = strtod(text, &end);
	int prefix;

	end += strspn(end, " ");
	prefix = tolower((unsigned char)*end);
	rate *= prefix == 'k' ? 1e3 : prefix == 'm' ? 1e6 : prefix == 'g' ? 1e9 : 1;
	end += prefix && strchr("kmg", prefix);
	if (*end && strcasecmp(end, "Hz") != 0 && strcasecmp(end, "S/s") != 0)
		return 0;
	return rate >= 1 && rate <= 1e12 ? rate : 0;
}

double parse_unit(const char *text)
{
	static const struct {
		const char *symbol, *name;
		double ns;
	} units[] = {
		{ "s", "seconds", 1e9 }, { "sec", "second", 1e9 }, { "ms", "milliseconds", 1e6 },
		{ "us", "microseconds", 1e3 }, { "µs", "μs", 1e3 }, { "\xb5s", "usec", 1e3 },
		{ "ns", "nanoseconds", 1 }, { "ps", "picoseconds", 1e-3 },
		{ "fs", "femtoseconds", 1e-6 },
	};

	for (int i = 0; i < ARRAY_SIZE(units); i++)
		if (!strcasecmp(text, units[i].symbol) || !strcasecmp(text, units[i].name))
			return units[i].ns;
	return 0;
}

double parse_volt_unit(const char *text)
{
	if (!strcasecmp(text, "V") || !strcasecmp(text, "volt") || !strcasecmp(text, "volts"))
		return 1;
	return strcasecmp(text, "mV") != 0 ? 0 : 1e-3;
}

char *parse_number(char *text, double *number)
{
	char *comma = strchr(text, ','), *end;

	if (comma)
		*comma = '.';
	*number = strtod(text, &end);
	if (comma)
		*comma = ',';
	if (end == text)
		return NULL;
	return *end ? trim(end) : end;
}

bool parse_clock(char *text, time_t *seconds, double *fraction)
{
	struct tm time = { .tm_mday = 1, .tm_year = 100 };
	char *rest = strchr(text, '-') == text + 4 ? strptime(text, "%Y-%m-%d", &time) : NULL;

	rest = strptime(rest ? rest + (*rest == 'T') : text, " %H:%M:%S", &time);
	*fraction = 0;
	if (rest && (*rest == '.' || *rest == ','))
		rest = parse_number(rest, fraction);
	if (rest && *rest)
		rest = strptime(rest, " %z", &time);
	*seconds = -time.tm_gmtoff;
	*seconds += timegm(&time);
	return rest && !*rest;
}
