/* SPDX-License-Identifier: GPL-2.0-only */
/* Threads that follow players for ever. Each takes the titles' format, and updates its sources. */
#ifndef PLAYER_THREADS_H
#define PLAYER_THREADS_H

#include <sys/param.h>
#include <unistd.h>

void *follow_mpd(void *format);
void *follow_system_bus(void *format);
void *follow_session_bus(void *format);
/* This one turns the events of the open inputs into requests. */
void *follow_keys(void *unused);

/* Sleeps before the next try to connect, after so many failures: from 1/4 s up to 5 s */
static inline void back_off(unsigned int failures)
{
	usleep(MIN(250U << MIN(failures, 5), 5000) * 1000);
}

#endif
