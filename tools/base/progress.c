// SPDX-License-Identifier: GPL-2.0-only

#include <stdbool.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "progress.h"

#define FIRST_MS	1000
#define EVERY_MS	200

static long long due;
static bool shown;

void progress_show(FILE *file, long long bytes)
{
	struct timespec time;
	struct stat status;
	long long now;

	clock_gettime(CLOCK_MONOTONIC, &time);
	now = time.tv_sec * 1000LL + time.tv_nsec / 1000000;
	due = due ?: now + FIRST_MS;
	if (now < due || !isatty(STDERR_FILENO))
		return;
	due = now + EVERY_MS;
	shown = true;
	fprintf(stderr, "\rRead %.1f MB", (double)bytes / 1e6);
	if (!fstat(fileno(file), &status) && S_ISREG(status.st_mode))
		fprintf(stderr, " of %.1f", (double)status.st_size / 1e6);
}

void progress_hide(void)
{
	if (shown)
		fputs("\r\033[K", stderr);
	shown = false;
}
