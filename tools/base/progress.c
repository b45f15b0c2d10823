// SPDX-License-Identifier: GPL-2.0-only

#include <stdbool.h>
#include <sys/stat.h>
#include <unistd.h>

#include "progress.h"
#include "waiting.h"

#define FIRST_MS	1000
#define EVERY_MS	200

static long long due;
static bool shown;

void progress_show(FILE *file, long long bytes)
{
	long long now = now_ms();
	struct stat status;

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
