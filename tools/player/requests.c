// SPDX-License-Identifier: GPL-2.0-only

#include <string.h>
#include <sys/eventfd.h>
#include <sys/param.h>
#include <unistd.h>

#include "base/command.h"
#include "base/waiting.h"
#include "requests.h"

/* A source is sent a volume no more often than this. */
#define VOLUME_GAP_MS	40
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

/* Steps of the volume that come while one still waits are added to it. */
static bool push(struct source *source, enum action action, int value)
{
	struct request *end = source->queue + source->queued;

	if (action == VOLUME && source->queued && end[-1].action == VOLUME) {
		end[-1].value += value;
		return true;
	}
	if (source->queued == MAX_REQUESTS)
		return false;
	*end = (struct request) { action, value, now_ms() + REQUEST_MS };
	source->queued++;
	eventfd_write(source->event_fd, 1);
	return true;
}

void requests_add(enum action action, int value)
{
	struct source *source;
	bool ok;

	sources_info(false);
	source = lock_target(action == RECALL || action == STORE);
	ok = source && push(source, action, value);
	if (ok)
		source->announce_end = 0;
	sources_unlock();
	if (!ok)
		sources_notice("NO", NOTICE_MS);
}

void requests_pause_others(const struct source *source)
{
	for (struct source *other = sources_lock(NULL); other; other = other->next)
		if (other != source && other->playback.state == PLAYING)
			push(other, PAUSE, 0);
	sources_unlock();
}

/* With one request that is too old go all that were made behind it. */
long long requests_expire(void)
{
	long long next = LLONG_MAX, now = now_ms();
	bool late = false;

	for (struct source *source = sources_lock(NULL); source; source = source->next) {
		if (source->queued && now >= source->queue->deadline) {
			source->queued = 0;
			late = true;
		}
		if (source->queued)
			next = MIN(next, source->queue->deadline);
	}
	sources_unlock();
	if (late)
		sources_notice("NO", NOTICE_MS);
	return next;
}

bool requests_waiting(const struct source *source)
{
	int queued;

	requests_expire();
	sources_lock(NULL);
	queued = source->queued;
	sources_unlock();
	return queued;
}

/* Makes a change of the volume, or MUTE, the volume to ask for. False if the source has none. */
static bool resolve_volume(struct source *source, struct request *request)
{
	int old = source->asked_volume >= 0 ? source->asked_volume : source->playback.volume;

	if (source->playback.volume < 0)
		return false;
	if (old)
		source->unmuted = old;
	if (request->action == MUTE)
		request->value = old ? 0 : source->unmuted;
	else
		request->value = MAX(0, MIN(old + request->value, MAX(old, 100)));
	request->action = VOLUME;
	source->asked_volume = request->value;
	source->volume_time = now_ms();
	return true;
}

bool requests_take(struct source *source, struct request *request)
{
	long long rest = source->volume_time + VOLUME_GAP_MS - now_ms();
	bool found, refused = false;

	if (!requests_waiting(source))
		return false;
	if (rest > 0)
		usleep(rest * 1000);
	sources_lock(NULL);
	found = source->queued;
	if (found) {
		*request = *source->queue;
		memmove(source->queue, source->queue + 1, --source->queued * sizeof(*request));
		if (request->action == VOLUME || request->action == MUTE)
			refused = !resolve_volume(source, request);
	}
	if (source->queued)
		eventfd_write(source->event_fd, 1);
	sources_unlock();
	if (refused)
		requests_end(source, request, "NO");
	return found && !refused;
}

void requests_end(struct source *source, const struct request *request, const char *refusal)
{
	sources_lock(NULL);
	if (request->action == VOLUME && refusal)
		source->asked_volume = -1;
	if (request->action == RECALL && !refusal) {
		source->announce_end = now_ms() + CONNECT_MS;
		*source->playback.station = '\0';
	}
	sources_unlock();
	if (refusal || request->action == STORE)
		sources_notice(refusal ? refusal : "SAVED", NOTICE_MS);
	else if (request->action == VOLUME)
		sources_notice(FORMATTED("VOL %d", request->value), NOTICE_MS);
}
