// SPDX-License-Identifier: GPL-2.0-only
/*
 * timed FILE TEXT...	write each text to FILE in turn
 * timed FILE clock N	write the time of day for N seconds, with no wait between
 *
 * Prints the nanoseconds that this took, and those of CPU time.
 */

#include <err.h>
#include <stdio.h>
#include <time.h>

#include "guest.h"

#define TEN_O_CLOCK	36000

static void put(int file, const char *text)
{
	if (pwrite(file, text, strlen(text), 0) < 0)
		err(1, "%s", text);
}

int main(int argc, char **argv)
{
	int file = argc > 2 ? open(argv[1], O_WRONLY) : -1;
	struct stopwatch watch;

	if (file < 0)
		err(1, "open");

	stopwatch_start(&watch);

	if (argc == 4 && !strcmp(argv[2], "clock")) {
		for (time_t t = TEN_O_CLOCK; t < TEN_O_CLOCK + strtol(argv[3], NULL, 10); t++) {
			char text[sizeof("HH:MM:SS")];

			if (strftime(text, sizeof(text), "%T", gmtime(&t)))
				put(file, text);
		}
	} else {
		for (int i = 2; i < argc; i++)
			put(file, argv[i]);
	}

	stopwatch_print(&watch);

	return 0;
}
