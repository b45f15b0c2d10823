/* SPDX-License-Identifier: GPL-2.0-only */
/* Waiting for time to pass, for files and for signals */
#ifndef BASE_WAITING_H
#define BASE_WAITING_H

#include <poll.h>
#include <stdbool.h>

/* On a clock that is never set */
long long now_us(void);
#define now_ms()	(now_us() / 1000)
/* An option's seconds, which may have a fraction. False when it has said what is wrong. */
bool parse_seconds(const char *option, const char *text, int *ms);
/* Reads all that a non-blocking file has. */
void drain(int file);
/* From now on, signals that would end the program are noticed only in wait_for(). */
void defer_signals(void);
/*
 * After that, for a command that must restore something even if it is killed: a child returns from
 * this, and gets SIGTERM when the command is stopped or dies. False if there is to be no child.
 */
bool go_on_in_child(void);
/* Waits until a file can be read (-1 for none) or ms pass (-1 for ever). False on a signal. */
bool wait_for(int file, int ms);
/* The same for any of several files, whose `revents` it sets */
bool wait_for_any(struct pollfd *files, int count, int ms);

#endif
