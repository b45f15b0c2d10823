/* SPDX-License-Identifier: GPL-2.0-only */
/* Another program, whose output is read */
#ifndef BASE_PROGRAM_H
#define BASE_PROGRAM_H

#include <stdbool.h>
#include <stdio.h>
#include <sys/types.h>

struct program {
	FILE *output;
	pid_t pid;
};

/* With no shell. The words end with NULL. False, with errno set, if it cannot be started. */
bool program_start(struct program *program, const char *const *words);
/* Closes its output and waits for it. Returns whether it succeeded. */
bool program_end(struct program *program);

#endif
