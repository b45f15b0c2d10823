// SPDX-License-Identifier: GPL-2.0-only
/*
 * baseline COUNT HEX...
 *
 * What the libraries for these chips do, for the benchmark: send every frame for
 * each change, moving DI and CL for each bit through the GPIO character device.
 * It is spared making the frames, and waits only for what is left of each half
 * clock at 500 kHz. Prints the nanoseconds taken, and those of CPU time.
 */

#include <err.h>

#include "guest.h"

#define HALF_CLOCK_NS	1000
#define MOST_FRAMES	16

static int ce, cl, di;

static void edge(int line, unsigned int level)
{
	static long long due;
	long long now;

	do {
		now = nanoseconds(CLOCK_MONOTONIC);
	} while (now < due);

	due = now + HALF_CLOCK_NS;
	set_output(line, level);
}

static void send_byte(unsigned char byte)
{
	for (int bit = 0; bit < 8; bit++) {
		set_output(di, byte >> bit & 1);
		edge(cl, 1);
		edge(cl, 0);
	}
}

static void send_frame(const char *frame, size_t len)
{
	send_byte(frame[0]);
	edge(ce, 1);
	for (size_t i = 1; i < len; i++)
		send_byte(frame[i]);
	edge(ce, 0);
}

int main(int argc, char **argv)
{
	int chip = open("/dev/gpiochip0", O_RDWR);
	size_t lens[MOST_FRAMES];
	struct stopwatch watch;

	ce = request_output(chip, 25, 0);
	cl = request_output(chip, 11, 0);
	di = request_output(chip, 10, 0);
	if (ce < 0 || cl < 0 || di < 0 || argc < 3 || argc > MOST_FRAMES)
		errx(1, "bad arguments, or the pins are taken");

	for (int i = 2; i < argc; i++)
		lens[i] = unhex(argv[i]);

	stopwatch_start(&watch);
	for (long n = strtol(argv[1], NULL, 10); n > 0; n--)
		for (int i = 2; i < argc; i++)
			send_frame(argv[i], lens[i]);
	stopwatch_print(&watch);

	return 0;
}
