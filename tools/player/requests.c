// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/eventfd.h>
#include <sys/param.h>

#include "base/command.h"
#include "base/waiting.h"
#include "requests.h"

/* A source is sent a volume no more often than this. */
#define VOLUME_GAP_MS	40
#define WORD_MS		2000
/* How long a station may take to tell its name */
#define CONNECT_MS	10000

/* The source on the glass, or else the one that played last. Presets are MPD's. */
static struct source *lock_target(bool preset)
{
	struct source *best = NULL, *current;

	for (struct source *source = sources_lock(&current); source; source = source->next) {
		if (preset && !source->is_mpd)
			continue;
		if (source == current && source->playback.state == PLAYING)
			return source;
		if (!best || source->last_played > best->last_played ||
		    (source->last_played == best->last_played && source->is_mpd))
			best = source;
	}
	return best;
}

static bool push(struct source *source, enum action action, int value, long long time)
{
	struct requests *requests = &source->requests;

	if (requests->count == MAX_REQUESTS)
		return false;
	requests->queue[requests->count++] = (struct request) { action, value, time };
	eventfd_write(source->event_fd, 1);
	return true;
}

static struct request pop(struct requests *requests)
{
	struct request first = *requests->queue;

	memmove(requests->queue, requests->queue + 1, --requests->count * sizeof(first));
	return first;
}

/* Steps that come while a request still waits change its value. */
static bool push_volume(struct source *source, enum action action, int change)
{
	struct requests *requests = &source->requests;
	int old = requests->has_volume ? requests->volume : source->playback.volume;
	int volume = MAX(0, MIN(old + change, MAX(old, 100))), last = requests->count - 1;

	if (source->playback.volume < 0)
		return false;
	if (action == MUTE) {
		volume = old ? 0 : requests->unmuted;
		requests->unmuted = MAX(old, volume);
	}
	if (last >= 0 && requests->queue[last].action == VOLUME) {
		requests->queue[last].value = volume;
	} else {
		long long time = MAX(now_ms(), requests->volume_time + VOLUME_GAP_MS);

		if (!push(source, VOLUME, volume, time))
			return false;
		requests->volume_time = time;
		requests->volume_count++;
	}
	requests->volume = volume;
	requests->has_volume = true;
	return true;
}

void requests_add(enum action action, int value)
{
	struct source *source;
	bool ok = false;

	sources_info(false);
	source = lock_target(action == RECALL || action == STORE);
	if (source) {
		source->announce_end = 0;
		ok = action == VOLUME || action == MUTE ? push_volume(source, action, value) :
		     push(source, action, value, now_ms());
	}
	sources_unlock();
	if (!ok)
		sources_notice("NO", WORD_MS);
}

void requests_pause_others(const struct source *source)
{
	for (struct source *other = sources_lock(NULL); other; other = other->next)
		if (other != source && other->playback.state == PLAYING)
			push(other, PAUSE, 0, now_ms());
	sources_unlock();
}

static void settle(struct requests *requests, const struct request *request, bool ok)
{
	if (request->action == VOLUME && !--requests->volume_count && !ok)
		requests->has_volume = false;
}

/* With one request that is too old go all that were made behind it. True if there were any. */
static bool expire(struct requests *requests)
{
	bool late = requests->count && now_ms() >= requests->queue->time + REQUEST_MS;

	while (late && requests->count)
		settle(requests, &requests->queue[--requests->count], false);
	return late;
}

long long requests_tick(void)
{
	long long next = LLONG_MAX, now = now_ms();
	bool late = false;

	for (struct source *source = sources_lock(NULL); source; source = source->next) {
		struct requests *requests = &source->requests;

		late |= expire(requests);
		for (int i = 0; i < requests->count; i++) {
			long long time = requests->queue[i].time;

			next = MIN(next, time > now ? time : time + REQUEST_MS);
		}
		if (requests->count && requests->queue->time <= now)
			eventfd_write(source->event_fd, 1);
	}
	sources_unlock();
	if (late)
		sources_notice("NO", WORD_MS);
	return next;
}

bool requests_next(struct source *source, struct request *request, bool take)
{
	struct requests *requests = &source->requests;
	bool late, found;

	sources_lock(NULL);
	late = expire(requests);
	found = requests->count && requests->queue->time <= now_ms();
	if (found)
		*request = take ? pop(requests) : *requests->queue;
	sources_unlock();
	if (late)
		sources_notice("NO", WORD_MS);
	return found;
}

void requests_end(struct source *source, const struct request *request, const char *refusal)
{
	sources_lock(NULL);
	settle(&source->requests, request, !refusal);
	if (request->action == RECALL && !refusal) {
		source->announce_end = now_ms() + CONNECT_MS;
		*source->playback.station = '\0';
	}
	if (source->requests.count)
		eventfd_write(source->event_fd, 1);
	sources_unlock();
	if (refusal || request->action == STORE)
		sources_notice(refusal ? refusal : "SAVED", WORD_MS);
	else if (request->action == VOLUME)
		sources_notice(FORMATTED("VOL %d", request->value), WORD_MS);
}
