// SPDX-License-Identifier: GPL-2.0-only
/* The player that counts is the one that last began to play, of those that still do if any. */

#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>

#include "base/waiting.h"
#include "board.h"

#define VOLUME_MS	2000

/* Protects all of these, and the seats */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct seat *seats;
static long long top_rank = 1;
static struct news latest;
static int bell;

int board_open(void)
{
	latest.played = now_ms();
	latest.playback.volume = -1;
	bell = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	return bell;
}

static bool plays(const struct seat *seat)
{
	return seat->playback.state == PLAYING;
}

static struct seat *foremost(void)
{
	struct seat *best = seats;

	for (struct seat *seat = seats; seat; seat = seat->next)
		if (plays(seat) != plays(best) ? plays(seat) : seat->rank > best->rank)
			best = seat;
	return best;
}

static void publish_and_unlock(void)
{
	const struct seat *best = foremost();

	if (latest.playback.state == PLAYING || (best && plays(best)))
		latest.played = now_ms();
	latest.playback = best ? best->playback : (struct playback) { .volume = -1 };
	pthread_mutex_unlock(&lock);
	eventfd_write(bell, 1);
}

void board_post(struct seat *seat, const struct playback *playback)
{
	bool begins, changes, turned;
	int volume;

	pthread_mutex_lock(&lock);
	if (!seat->rank) {
		*seat = (struct seat) { .next = seats, .playback.volume = -1, .rank = 1 };
		seats = seat;
	}
	volume = seat->playback.volume;
	begins = playback->state == PLAYING && !plays(seat);
	changes = playback->state == PLAYING && strcmp(playback->title, seat->playback.title) != 0;
	turned = volume >= 0 && playback->volume >= 0 && playback->volume != volume;

	seat->playback = *playback;
	if (begins || (turned && !plays(foremost())))
		seat->rank = ++top_rank;
	if (seat == foremost() && turned) {
		snprintf(latest.notice, sizeof(latest.notice), "VOL %d", playback->volume);
		latest.notice_end = now_ms() + VOLUME_MS;
	} else if (seat == foremost() && (begins || changes)) {
		latest.notice_end = 0;
	}
	publish_and_unlock();
}

void board_remove(struct seat *seat)
{
	struct seat **link = &seats;

	if (!seat->rank)
		return;
	pthread_mutex_lock(&lock);
	while (*link != seat)
		link = &(*link)->next;
	*link = seat->next;
	seat->rank = 0;
	publish_and_unlock();
}

void board_notice(const char *text, int ms)
{
	pthread_mutex_lock(&lock);
	snprintf(latest.notice, sizeof(latest.notice), "%s", text);
	latest.notice_end = now_ms() + ms;
	publish_and_unlock();
}

void board_read(struct news *news)
{
	drain(bell);
	pthread_mutex_lock(&lock);
	*news = latest;
	pthread_mutex_unlock(&lock);
}
