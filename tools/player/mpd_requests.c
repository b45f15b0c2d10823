// SPDX-License-Identifier: GPL-2.0-only

#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "base/command.h"
#include "base/waiting.h"
#include "mpd_requests.h"
#include "requests.h"

/* Whether MPD has just refused for that reason. If so, the connection can be used again. */
static bool refused_as(struct mpd_connection *mpd, enum mpd_server_error reason)
{
	return mpd_connection_get_error(mpd) == MPD_ERROR_SERVER &&
	       mpd_connection_get_server_error(mpd) == reason && mpd_connection_clear_error(mpd);
}

/* Reports a refusal, and makes the connection usable. An address may hold a password. */
static void report(struct mpd_connection *mpd)
{
	if (mpd_connection_get_error(mpd) != MPD_ERROR_SERVER)
		return;
	if (!strstr(mpd_connection_get_error_message(mpd), "://"))
		complain("MPD refuses a key: %s", mpd_connection_get_error_message(mpd));
	mpd_connection_clear_error(mpd);
}

/* The first file in an answer, or NULL. The caller frees it. */
static char *first_file(struct mpd_connection *mpd)
{
	struct mpd_pair *pair = mpd_recv_pair_named(mpd, "file");
	char *file = pair ? need(strdup(pair->value)) : NULL;

	if (pair)
		mpd_return_pair(mpd, pair);
	mpd_response_finish(mpd);
	return file;
}

/* Returns the refusal, or NULL. */
static const char *recall(struct mpd_connection *mpd, struct source *source, const char *name)
{
	AUTO_FREE char *file = mpd_send_list_playlist(mpd, name) ? first_file(mpd) : NULL;

	if (refused_as(mpd, MPD_SERVER_ERROR_NO_EXIST) || (!file && !mpd_connection_get_error(mpd)))
		return "EMPTY";
	if (!file || !mpd_run_clear(mpd) || !mpd_run_load(mpd, name))
		return "NO";
	requests_pause_others(source);
	return mpd_run_play(mpd) ? NULL : "NO";
}

static bool delete_range(struct mpd_connection *mpd, const char *name, int start, int end)
{
	const char *range = FORMATTED("%d:%d", start, end);

	return start >= end || (mpd_send_command(mpd, "playlistdelete", name, range, NULL) &&
				mpd_response_finish(mpd));
}

/* MPD tells nobody a stream's password, but saves it. So a stream is cut from the saved queue. */
static bool save(struct mpd_connection *mpd, const struct mpd_status *status, const char *name)
{
	AUTO_FREE char *file = mpd_send_current_song(mpd) ? first_file(mpd) : NULL;
	int song = mpd_status_get_song_pos(status);
	int count = (int)mpd_status_get_queue_length(status);
	bool stream = song >= 0 && file && strstr(file, "://");

	return count && mpd_run_save(mpd, name) &&
	       (!stream || (delete_range(mpd, name, song + 1, count) &&
			    delete_range(mpd, name, 0, song)));
}

/*
 * MPD before 0.24 can neither save nor rename over a list. So the new list is made whole under a
 * name of its own, and the old one is removed only when the new one stands in its place.
 */
static bool store(struct mpd_connection *mpd, const struct mpd_status *status, const char *name)
{
	const char *fresh = FORMATTED("%s-new-%llx", name, (long long)time(NULL));
	const char *old = FORMATTED("%s-old-%llx", name, (long long)time(NULL));

	if (save(mpd, status, fresh)) {
		if (mpd_run_rename(mpd, fresh, name))
			return true;
		/* MPD runs a list only once it has all of it, and stops at a failure. */
		if (refused_as(mpd, MPD_SERVER_ERROR_EXIST) && mpd_command_list_begin(mpd, false) &&
		    mpd_send_rename(mpd, name, old) && mpd_send_rename(mpd, fresh, name) &&
		    mpd_send_rm(mpd, old) && mpd_command_list_end(mpd) && mpd_response_finish(mpd))
			return true;
	}
	report(mpd);
	mpd_run_rename(mpd, old, name);
	mpd_connection_clear_error(mpd);
	mpd_run_rm(mpd, fresh);
	mpd_connection_clear_error(mpd);
	return false;
}

static bool run(struct mpd_connection *mpd, const struct request *request,
		const struct mpd_status *status, const char *preset)
{
	bool playing = mpd_status_get_state(status) == MPD_STATE_PLAY;
	bool has_songs = mpd_status_get_queue_length(status);

	switch (request->action) {
	case PLAY_PAUSE:
		return playing ? mpd_run_pause(mpd, true) : has_songs && mpd_run_play(mpd);
	case PLAY:
		return has_songs && mpd_run_play(mpd);
	case PAUSE:
		return mpd_run_pause(mpd, true);
	case STOP:
		return mpd_run_stop(mpd);
	case NEXT:
		return mpd_run_next(mpd);
	case PREVIOUS:
		return mpd_run_previous(mpd);
	case VOLUME:
		return mpd_run_set_volume(mpd, request->value);
	case SHUFFLE:
		return mpd_run_random(mpd, !mpd_status_get_random(status));
	case REPEAT:
		return mpd_run_repeat(mpd, !mpd_status_get_repeat(status));
	default:
		return store(mpd, status, preset);
	}
}

void mpd_obey(struct mpd_connection *mpd, struct source *source, const struct mpd_status *status)
{
	struct request request;
	const char *refusal;
	char preset[32];

	if (!requests_take(source, &request))
		return;
	snprintf(preset, sizeof(preset), "preset%d", request.value);
	if (request.action == RECALL)
		refusal = recall(mpd, source, preset);
	else
		refusal = run(mpd, &request, status, preset) ? NULL : "NO";
	report(mpd);
	requests_end(source, &request, refusal);
}

/* A request is taken only after MPD has answered, so an MPD that hangs is sent none. */
enum mpd_idle mpd_idle_until_asked(struct mpd_connection *mpd, const struct source *source,
				   enum mpd_idle mask, bool *asked)
{
	struct pollfd files[] = {
		{ mpd_connection_get_fd(mpd), POLLIN }, { source->event_fd, POLLIN },
	};

	if (mpd_send_idle_mask(mpd, mask))
		while (poll(files, ARRAY_SIZE(files), -1) < 0)
			continue;
	*asked = files[1].revents;
	if (*asked) {
		drain(source->event_fd);
		mpd_send_noidle(mpd);
	}
	mask = mpd_recv_idle(mpd, false);
	mpd_response_finish(mpd);
	return mask;
}
