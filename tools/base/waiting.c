// SPDX-License-Identifier: GPL-2.0-only

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "command.h"
#include "waiting.h"

/* Their ms fit an int. */
#define MAX_SECONDS	1000000

static volatile sig_atomic_t signalled;
static sigset_t usual_mask;

long long now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}

bool parse_seconds(const char *option, const char *text, int *ms)
{
	char *end;
	double seconds = strtod(text, &end);

	if (end == text || *end || !(seconds >= 0 && seconds <= MAX_SECONDS))
		return complain("%s %s is not a number of seconds from 0 to %d", option, text,
				MAX_SECONDS);
	*ms = (int)(seconds * 1000);
	return true;
}

void drain(int file)
{
	char events[4096];

	while (read(file, events, sizeof(events)) > 0)
		continue;
}

static void note_signal(int number)
{
	signalled = number;
}

void defer_signals(void)
{
	static const int numbers[] = { SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGPIPE };
	const struct sigaction action = { .sa_handler = note_signal };
	sigset_t mask;

	sigemptyset(&mask);
	for (int i = 0; i < ARRAY_SIZE(numbers); i++) {
		/* nohup has SIGHUP ignored. */
		if (numbers[i] == SIGHUP && signal(SIGHUP, SIG_IGN) == SIG_IGN)
			continue;
		sigaction(numbers[i], &action, NULL);
		sigaddset(&mask, numbers[i]);
	}
	/* Ctrl-Z waits too, so that it does not stop a command that has a file locked. */
	sigaddset(&mask, SIGTSTP);
	sigprocmask(SIG_BLOCK, &mask, &usual_mask);
}

bool go_on_in_child(void)
{
	pid_t parent = getpid(), child;
	int ends[2], status;

	child = pipe2(ends, O_CLOEXEC) ? -1 : fork();
	if (child < 0)
		return complain("cannot start a process: %m");
	if (!child) {
		setsid();
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		return getppid() == parent;
	}
	close(ends[1]);
	wait_for(ends[0], -1);
	kill(child, SIGTERM);
	_exit(waitpid(child, &status, 0) == child && WIFEXITED(status) ? WEXITSTATUS(status) :
									 STATUS_FAILED);
}

bool wait_for_any(struct pollfd *files, int count, int ms)
{
	const struct timespec time = { ms / 1000, ms % 1000 * 1000000L }, no_time = { 0 };

	/* With input waiting, ppoll() would not let a pending signal in. */
	ppoll(NULL, 0, &no_time, &usual_mask);
	if (!signalled)
		ppoll(files, count, ms < 0 ? NULL : &time, &usual_mask);
	return !signalled;
}

bool wait_for(int file, int ms)
{
	return wait_for_any(&(struct pollfd) { .fd = file, .events = POLLIN }, 1, ms);
}
