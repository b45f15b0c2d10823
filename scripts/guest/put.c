// SPDX-License-Identifier: GPL-2.0-only
/*
 * put [-f N] FILE HEX [FILE HEX]...
 *
 * Write each value with one write(), as a shell cannot be trusted to, and print
 * each errno. With -f, the Nth allocation of the write fails, and what is left
 * of N is printed too.
 */

#include <stdio.h>

#include "guest.h"

static int put(const char *path, char *hex, const char *fail_nth)
{
	int fail = fail_nth ? open("/proc/self/fail-nth", O_RDWR) : -1;
	int file = open(path, O_WRONLY);
	size_t len = unhex(hex);
	char left[16] = "";
	int error;

	if (file < 0 || (fail_nth && write(fail, fail_nth, strlen(fail_nth)) < 0))
		return errno;

	error = write(file, hex, len) < 0 ? errno : 0;
	if (fail_nth && pread(fail, left, sizeof(left) - 1, 0) > 0 && write(fail, "0", 1) > 0)
		printf("%s", left);
	close(file);

	return error;
}

int main(int argc, char **argv)
{
	int failing = argc > 2 && !strcmp(argv[1], "-f");

	for (int i = failing ? 3 : 1; i + 1 < argc; i += 2)
		printf("%d\n", put(argv[i], argv[i + 1], failing ? argv[2] : NULL));

	return 0;
}
