// SPDX-License-Identifier: GPL-2.0-only
/*
 * stress FILE WORKERS [forever]
 *
 * Share out the lines of FILE among processes that all run at once. A line is
 * "write PATH HEX", "read PATH 00", "map PATH HEX" or "gpio PATH HEX", the last
 * with a line and a level. Errors are printed. With "forever" they are not, as
 * the display comes and goes, and each sysfs file stays open to be used again later.
 * A worker that finds its file gone then waits for a SIGUSR1 to the process group.
 */

#include <err.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include "guest.h"

#define PAGE		4096
#define BETWEEN_US	10000

static int store_in_mapping(int file, const char *data, size_t len)
{
	char *map = mmap(NULL, PAGE, PROT_WRITE, MAP_SHARED, file, 0);

	if (map == MAP_FAILED)
		return -1;

	memcpy(map, data, len);

	return munmap(map, PAGE);
}

static int pulse(int file, const char *data)
{
	int line = request_output(file, data[0], !data[1]);
	int ret = line < 0 ? -1 : set_output(line, data[1]);

	if (line >= 0)
		close(line);

	return ret;
}

static ssize_t operate(const char *verb, int file, const char *data, size_t len)
{
	char page[PAGE];

	if (!strcmp(verb, "write"))
		return pwrite(file, data, len, 0);
	if (!strcmp(verb, "read"))
		return pread(file, page, sizeof(page), 0);

	return strcmp(verb, "map") ? pulse(file, data) : store_in_mapping(file, data, len);
}

static void run_line(char *line, bool forever)
{
	static int held = -1;
	const char *verb = strsep(&line, " "), *path = strsep(&line, " ");
	int file = open(path, strcmp(verb, "read") ? O_RDWR : O_RDONLY);
	size_t len = unhex(line);

	if ((file < 0 || operate(verb, file, line, len) < 0) && !forever)
		printf("%s %s: %d\n", verb, path, errno);

	if (forever && file >= 0 && !strncmp(path, "/sys/", strlen("/sys/"))) {
		operate("read", held, NULL, 0);
		close(held);
		held = file;
	} else if (file >= 0) {
		close(file);
	}

	if (forever && file < 0)
		pause();
	else if (forever)
		usleep(BETWEEN_US);
}

static void wake(int number)
{
	(void)number;
}

static void work(const char *path, long worker, long workers, bool forever)
{
	FILE *file = fopen(path, "r");
	char line[4 * PAGE];

	if (!file)
		err(1, "%s", path);

	for (;;) {
		for (long n = 0; fgets(line, sizeof(line), file); n++)
			if (n % workers == worker)
				run_line(line, forever);
		if (!forever)
			exit(0);
		if (fseek(file, 0, SEEK_SET))
			err(1, "%s", path);
	}
}

int main(int argc, char **argv)
{
	long workers = argc > 2 ? strtol(argv[2], NULL, 10) : 0;
	int status, failed = workers < 1;

	if (argc > 3 && (setpgid(0, 0) || signal(SIGUSR1, wake) == SIG_ERR))
		err(1, "signal");

	for (long worker = 0; worker < workers; worker++)
		if (!fork())
			work(argv[1], worker, workers, argc > 3);

	while (wait(&status) > 0)
		failed |= status != 0;

	return failed;
}
