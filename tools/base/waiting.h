/* SPDX-License-Identifier: GPL-2.0-only */
/* Time that passes, and files that only wake their reader */
#ifndef BASE_WAITING_H
#define BASE_WAITING_H

#include <stdbool.h>

/* On a clock that is never set */
long long now_ms(void);
/* An option's seconds, which may have a fraction. False when it has said what is wrong. */
bool parse_seconds(const char *option, const char *text, int *ms);
/* Reads all that a non-blocking file has. */
void drain(int file);

#endif
