// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "command.h"
#include "waiting.h"

/* Their ms fit an int. */
#define MOST_SECONDS	1000000

long long now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

bool parse_seconds(const char *option, const char *text, int *ms)
{
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end || !(seconds >= 0 && seconds <= MOST_SECONDS))
		return complain("%s %s is not a number of seconds from 0 to %d", option, text,
				MOST_SECONDS);
	*ms = (int)(seconds * 1000);
	return true;
}

void drain(int file)
{
	char events[4096];

	while (read(file, events, sizeof(events)) > 0)
		continue;
}
