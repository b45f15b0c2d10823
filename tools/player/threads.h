/* SPDX-License-Identifier: GPL-2.0-only */
/* Threads that follow players for ever. Each takes the format of titles, and posts to the board. */
#ifndef PLAYER_THREADS_H
#define PLAYER_THREADS_H

#include <sys/param.h>
#include <unistd.h>

void *follow_mpd(void *format);
void *follow_system_bus(void *format);
void *follow_session_bus(void *format);

/* Before the next try to connect, after so many that failed: from 1/4 s up to 5 s */
static inline void back_off(unsigned int failures)
{
	usleep(MIN(250U << MIN(failures, 5), 5000) * 1000);
}

#endif
