/* SPDX-License-Identifier: GPL-2.0-only */
/* What the programs that tests run in the guest have in common */

#ifndef GUEST_H
#define GUEST_H

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

/* Turn hex digits into bytes, in place. Returns how many. */
static inline size_t unhex(char *text)
{
	size_t len = strlen(text) / 2;

	for (size_t i = 0; i < len; i++) {
		char pair[] = { text[2 * i], text[2 * i + 1], '\0' };

		text[i] = (char)strtol(pair, NULL, 16);
	}

	return len;
}

/* Make a line of a GPIO chip an output. Returns its descriptor, or -1. */
static inline int request_output(int chip, unsigned int offset, unsigned int level)
{
	struct gpio_v2_line_request request = {
		.offsets = { offset },
		.num_lines = 1,
		.config = {
			.flags = GPIO_V2_LINE_FLAG_OUTPUT,
			.num_attrs = 1,
			.attrs = { {
				.attr = { .id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES, .values = level },
				.mask = 1,
			} },
		},
	};

	return ioctl(chip, GPIO_V2_GET_LINE_IOCTL, &request) ? -1 : request.fd;
}

static inline int set_output(int line, unsigned int level)
{
	struct gpio_v2_line_values values = { .bits = level, .mask = 1 };

	return ioctl(line, GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

struct stopwatch {
	long long wall;
	long long cpu;
};

static inline long long nanoseconds(clockid_t clock)
{
	struct timespec now;

	clock_gettime(clock, &now);

	return now.tv_sec * 1000000000LL + now.tv_nsec;
}

static inline void stopwatch_start(struct stopwatch *watch)
{
	watch->cpu = nanoseconds(CLOCK_PROCESS_CPUTIME_ID);
	watch->wall = nanoseconds(CLOCK_MONOTONIC);
}

static inline void stopwatch_print(const struct stopwatch *watch)
{
	long long wall = nanoseconds(CLOCK_MONOTONIC) - watch->wall;

	printf("%lld %lld\n", wall, nanoseconds(CLOCK_PROCESS_CPUTIME_ID) - watch->cpu);
}

#endif
