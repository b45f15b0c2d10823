// SPDX-License-Identifier: GPL-2.0-only

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "list.h"

char *list_format(const bool *lit, char *text, size_t size)
{
	*text = '\0';
	for (int first = 1, last; first <= MAX_SEGMENT; first = last + 1) {
		for (last = first; lit[first] && last < MAX_SEGMENT && lit[last + 1];)
			last++;
		if (lit[first])
			append(text, size, ",", last > first ? "%d-%d" : "%d", first, last);
	}
	return *text ? text : append(text, size, "", "none");
}

bool list_parse(const char *text, bool *lit)
{
	memset(lit, 0, MAX_SEGMENT + 1);
	if (!strcmp(text, "none"))
		return true;
	while (isdigit((unsigned char)*text)) {
		char *end;
		long first = strtol(text, &end, 10);
		long last = *end == '-' ? strtol(end + 1, &end, 10) : first;

		if (first < 1 || last < first || last > MAX_SEGMENT)
			return false;
		memset(lit + first, true, last - first + 1);
		text = end + (*end == ',');
	}
	return !*text;
}
