// SPDX-License-Identifier: GPL-2.0-only
/* The current source is the one that last began to play. One that still plays comes first. */

#include <pthread.h>
#include <string.h>
#include <sys/eventfd.h>

#include "base/command.h"
#include "base/waiting.h"
#include "sources.h"

/* Protects all of these, and each source in the list */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct source *sources;
static long long top_rank = 1;
static struct player_status latest;
static int event_fd;

int sources_open(void)
{
	latest.last_played = now_ms();
	latest.playback.volume = -1;
	event_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
	return event_fd;
}

static bool plays(const struct source *source)
{
	return source->playback.state == PLAYING;
}

static struct source *current_source(void)
{
	struct source *best = sources;

	for (struct source *source = sources; source; source = source->next)
		if (plays(source) != plays(best) ? plays(source) : source->rank > best->rank)
			best = source;
	return best;
}

static void publish_and_unlock(void)
{
	const struct source *best = current_source();

	if (latest.playback.state == PLAYING || (best && plays(best)))
		latest.last_played = now_ms();
	latest.playback = best ? best->playback : (struct playback) { .volume = -1 };
	pthread_mutex_unlock(&lock);
	eventfd_write(event_fd, 1);
}

void source_update(struct source *source, const struct playback *playback)
{
	const struct playback *old = &source->playback;
	bool begins, new_song, new_volume, late_echo;

	pthread_mutex_lock(&lock);
	if (!source->rank) {
		*source = (struct source) {
			.next = sources, .playback.volume = -1, .rank = 1, .asked_volume = -1,
			.event_fd = source->event_fd, .is_mpd = source->is_mpd,
		};
		sources = source;
	}
	begins = playback->state == PLAYING && !plays(source);
	new_song = playback->state == PLAYING && strcmp(playback->title, old->title) != 0;
	new_volume = old->volume >= 0 && playback->volume >= 0 && playback->volume != old->volume;
	/* A key's volume has been shown already, and must not cover what a later key shows. */
	late_echo = playback->volume == source->asked_volume && !starts_with(latest.notice, "VOL");
	/* A new volume is another client's, unless it is on the way to the one asked for. */
	if (new_volume &&
	    (playback->volume - old->volume) * (source->asked_volume - playback->volume) <= 0)
		source->asked_volume = -1;
	if (begins || plays(source))
		source->last_played = now_ms();
	/* A stream's name comes some time after its start. */
	if (now_ms() < source->announce_end && *playback->station &&
	    strcmp(playback->station, old->station) != 0) {
		latest.info_start = now_ms();
		latest.info_end = latest.info_start + INFO_MS;
	}

	source->playback = *playback;
	if (begins || (new_volume && !plays(current_source())))
		source->rank = ++top_rank;
	if (source == current_source() && new_volume && !late_echo) {
		snprintf(latest.notice, sizeof(latest.notice), "VOL %d", playback->volume);
		latest.notice_end = now_ms() + NOTICE_MS;
	} else if (source == current_source() && (begins || new_song)) {
		latest.notice_end = 0;
	}
	publish_and_unlock();
}

void source_remove(struct source *source)
{
	struct source **link = &sources;

	if (!source->rank)
		return;
	pthread_mutex_lock(&lock);
	while (*link != source)
		link = &(*link)->next;
	*link = source->next;
	source->rank = 0;
	publish_and_unlock();
}

void sources_notice(const char *text, int ms)
{
	pthread_mutex_lock(&lock);
	snprintf(latest.notice, sizeof(latest.notice), "%s", text);
	latest.notice_end = now_ms() + ms;
	latest.info_end = 0;
	publish_and_unlock();
}

void sources_wake(void)
{
	pthread_mutex_lock(&lock);
	latest.key_time = now_ms();
	publish_and_unlock();
}

void sources_info(bool next)
{
	long long now = now_ms(), info;

	pthread_mutex_lock(&lock);
	info = next ? (status_info(&latest, now) + 1) % (NO_INFO + 1) : NO_INFO;
	if (info < INFO_CLOCK && latest.playback.state == STOPPED)
		info = INFO_CLOCK;
	if (info == INFO_STATION && !*latest.playback.station)
		info = INFO_TIME;
	latest.info_start = now - info * INFO_MS;
	latest.info_end = now + (NO_INFO - info) * INFO_MS;
	if (next) {
		*latest.notice = '\0';
		latest.notice_end = 0;
	}
	publish_and_unlock();
}

struct source *sources_lock(struct source **current)
{
	pthread_mutex_lock(&lock);
	if (current)
		*current = current_source();
	return sources;
}

void sources_unlock(void)
{
	pthread_mutex_unlock(&lock);
}

void sources_read(struct player_status *status)
{
	drain(event_fd);
	pthread_mutex_lock(&lock);
	*status = latest;
	pthread_mutex_unlock(&lock);
}
