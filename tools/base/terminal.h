/* SPDX-License-Identifier: GPL-2.0-only */
/* Text that fits the user's terminal and locale, and what is typed there */
#ifndef BASE_TERMINAL_H
#define BASE_TERMINAL_H

#include "command.h"

#define REPLY_SIZE	128

extern struct terminal {
	int columns, rows;
	/* Output goes to a screen, and so many rows have. */
	bool scrolls;
	long printed;
} terminal;

/* Reading a reply changes its modes until it is closed, so defer signals first. */
void terminal_open(void);
void terminal_close(void);
/* Prints UTF-8 as it is, or as ASCII where the locale has no more. */
void print_text(const char *text);
/* The same, in lines that are broken at blanks */
PRINTF(1, 2) void print_wrapped(const char *format, ...);
/* Shows a question, on one line with what goes before it if that fits. NULL at the input's end. */
char *read_reply(const char *before, const char *question, char *reply);

#endif
