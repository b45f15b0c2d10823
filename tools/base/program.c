// SPDX-License-Identifier: GPL-2.0-only
/* The one place that starts programs */

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "program.h"

bool program_start(struct program *program, const char *const *words)
{
	posix_spawn_file_actions_t actions;
	int ends[2], error;

	fflush(stdout);
	if (pipe2(ends, O_CLOEXEC))
		return false;
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	error = posix_spawnp(&program->pid, *words, &actions, NULL, (char *const *)words, environ);
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);
	if (!error)
		return (program->output = fdopen(ends[0], "r"));
	close(ends[0]);
	errno = error;
	return false;
}

bool program_end(struct program *program)
{
	int status;

	fclose(program->output);
	return waitpid(program->pid, &status, 0) == program->pid && !status;
}
