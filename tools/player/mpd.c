// SPDX-License-Identifier: GPL-2.0-only
/* MPD, through libmpdclient, at MPD_HOST and MPD_PORT */

#include <mpd/async.h>
#include <mpd/client.h>
#include <mpd/parser.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

#include "base/command.h"
#include "base/waiting.h"
#include "mpd_requests.h"
#include "sources.h"
#include "threads.h"
#include "title.h"

#define TIMEOUT_MS	10000
/* For "CANNOT PLAY" to scroll through four digits */
#define ERROR_MS	6000
/* A server on another machine may vanish without closing the connection. */
#define KEEPALIVE_S	5
#define VANISHED_MS	20000
#define MAX_PAIRS	1000
#define LINE_BYTES	(8 * TEXT_MAX)
#define EVENTS		(MPD_IDLE_PLAYER | MPD_IDLE_QUEUE | MPD_IDLE_MIXER | MPD_IDLE_OPTIONS)

struct session {
	const char *format;
	struct mpd_connection *connection;
	struct mpd_async *async;
	struct mpd_parser *parser;
	struct source source;
	/* From MPD's latest status */
	enum state state;
	char error[ROW_SIZE];
	bool two_songs;
	/* A bit for each kind of failure that has been reported since all was well */
	unsigned int reported, failures;
};

struct answers {
	struct mpd_status *status;
	struct mpd_song *song;
	/* A newline in an address has made a second song of the answer. */
	bool two_songs;
};

static bool fail(struct session *session, enum mpd_error kind, const char *why)
{
	char text[ROW_SIZE];

	tidy_without_addresses(why, text);
	if (!(session->reported >> kind & 1))
		complain("MPD: %s", text);
	session->reported |= 1U << kind;
	return false;
}

static bool check_connection(struct session *session)
{
	enum mpd_error error = mpd_connection_get_error(session->connection);

	return !error ||
	       fail(session, error, mpd_connection_get_error_message(session->connection));
}

/* libmpdclient's reader fails on a line of 4 kB, as a tag may be. Here a long line is cut. */
static bool read_line(struct session *session, long long deadline, char *line)
{
	struct mpd_async *async = session->async;

	for (int length = 0;;) {
		bool sends = mpd_async_events(async) & MPD_ASYNC_EVENT_WRITE;
		struct pollfd file = { mpd_async_get_fd(async), sends ? POLLOUT : POLLIN };
		long long left = deadline - now_ms();

		while (mpd_async_recv_raw(async, &line[length], 1)) {
			if (line[length] == '\n') {
				line[length] = '\0';
				return true;
			}
			length += length < LINE_BYTES;
		}
		if (left <= 0 || !poll(&file, 1, (int)left))
			return fail(session, MPD_ERROR_TIMEOUT, "Timeout");
		if (!mpd_async_io(async, sends ? MPD_ASYNC_EVENT_WRITE : MPD_ASYNC_EVENT_READ))
			return fail(session, mpd_async_get_error(async),
				    mpd_async_get_error_message(async));
	}
}

/* Sends `status` or `currentsong`, and parses the answer into `answers`. */
static bool request(struct session *session, struct answers *answers, bool for_song)
{
	long long deadline = now_ms() + TIMEOUT_MS;
	struct mpd_parser *parser = session->parser;
	char line[LINE_BYTES + 1];

	mpd_async_send_command(session->async, for_song ? "currentsong" : "status", NULL);
	for (int count = 0; read_line(session, deadline, line); count += count < MAX_PAIRS) {
		enum mpd_parser_result result = mpd_parser_feed(parser, line);
		struct mpd_pair pair;

		if (result == MPD_PARSER_SUCCESS)
			return true;
		if (result == MPD_PARSER_ERROR && mpd_parser_get_message(parser))
			return fail(session, MPD_ERROR_SERVER, mpd_parser_get_message(parser));
		if (result != MPD_PARSER_PAIR)
			return fail(session, MPD_ERROR_MALFORMED, "Its answer is not understood");

		pair = (struct mpd_pair) { mpd_parser_get_name(parser),
					   mpd_parser_get_value(parser) };
		if (!for_song)
			mpd_status_feed(answers->status, &pair);
		else if (!answers->song)
			answers->song = mpd_song_begin(&pair);
		else if (count < MAX_PAIRS && !answers->two_songs)
			answers->two_songs = !mpd_song_feed(answers->song, &pair);
	}
	return false;
}

static const char *join_tags(const struct mpd_song *song, enum mpd_tag_type tag, char *all)
{
	const char *value;

	for (unsigned int i = 0; (value = mpd_song_get_tag(song, tag, i)); i++)
		append(all, ROW_SIZE, ", ", "%s", value);
	return all;
}

static void read_song(const struct answers *answers, const char *format, struct playback *playback)
{
	const struct mpd_song *song = answers->song;
	struct tags tags = {
		.file = mpd_song_get_uri(song), .seconds = mpd_song_get_duration(song),
		.position = mpd_song_get_pos(song) + 1, .id = mpd_song_get_id(song),
		.priority = mpd_song_get_prio(song), .modified = mpd_song_get_last_modified(song),
		.audio = mpd_status_get_audio_format(answers->status),
	};
	char artists[2][ROW_SIZE] = { 0 };

	if (!tags.audio)
		tags.audio = mpd_song_get_audio_format(song);
	for (int tag = 0; tag < MPD_TAG_COUNT; tag++)
		tags.tags[tag] = mpd_song_get_tag(song, tag, 0);
	tags.tags[MPD_TAG_ARTIST] = join_tags(song, MPD_TAG_ARTIST, artists[0]);
	tags.tags[MPD_TAG_ALBUM_ARTIST] = join_tags(song, MPD_TAG_ALBUM_ARTIST, artists[1]);
	title_make(format, &tags, playback->title);
	title_station(&tags, playback->station);
	if (tags.tags[MPD_TAG_TRACK])
		playback->track = (int)strtol(tags.tags[MPD_TAG_TRACK], NULL, 10);
}

/* An error stays in the status until the next try to play, which may fail before it is seen. */
static void report_error(struct session *session, const char *raw, enum mpd_idle events, bool retry)
{
	char error[ROW_SIZE];
	bool changed;

	tidy_without_addresses(raw ? raw : "", error);
	changed = strcmp(error, session->error) != 0;
	memcpy(session->error, error, sizeof(error));
	if (*error && changed)
		complain("MPD: %s", error);
	if (raw && events && (changed || retry))
		sources_notice(strstr(raw, URL_MARK) ? "NO SIGNAL" : "CANNOT PLAY", ERROR_MS);
}

static void update(struct session *session, const struct answers *answers, enum mpd_idle events)
{
	const struct mpd_status *status = answers->status;
	enum mpd_state state = mpd_status_get_state(status);
	struct playback playback = {
		.state = state == MPD_STATE_PLAY ? PLAYING :
			 state == MPD_STATE_PAUSE ? PAUSED : STOPPED,
		.volume = MIN(mpd_status_get_volume(status), 100),
		.repeat = mpd_status_get_repeat(status), .random = mpd_status_get_random(status),
		.position = mpd_status_get_elapsed_ms(status), .time = now_ms(), .rate = 1,
	};

	if (answers->song)
		read_song(answers, session->format, &playback);
	if (answers->two_songs && !session->two_songs)
		complain("MPD: The song's address or tags have a newline in them");
	session->two_songs = answers->two_songs;
	source_update(&session->source, &playback);
	report_error(session, mpd_status_get_error(status), events,
		   events & MPD_IDLE_PLAYER && playback.state == STOPPED &&
		   session->state != PAUSED);
	session->state = playback.state;
}

static bool refresh(struct session *session, enum mpd_idle events)
{
	struct answers answers = { mpd_status_begin() };
	bool ok = answers.status && request(session, &answers, false) &&
		     request(session, &answers, true);

	if (ok) {
		update(session, &answers, events);
		mpd_obey(session->connection, &session->source, answers.status);
	}
	if (answers.status)
		mpd_status_free(answers.status);
	if (answers.song)
		mpd_song_free(answers.song);
	return ok;
}

static void set_tcp_option(const struct session *session, int option, int value)
{
	setsockopt(mpd_async_get_fd(session->async), IPPROTO_TCP, option, &value, sizeof(value));
}

/* Returns when the connection fails. */
static void follow(struct session *session)
{
	enum mpd_idle events = 0;
	bool asked;

	if (!check_connection(session))
		return;
	session->async = mpd_connection_get_async(session->connection);
	mpd_connection_set_keepalive(session->connection, true);
	set_tcp_option(session, TCP_KEEPIDLE, 2 * KEEPALIVE_S);
	set_tcp_option(session, TCP_KEEPINTVL, KEEPALIVE_S);
	set_tcp_option(session, TCP_USER_TIMEOUT, VANISHED_MS);

	while (refresh(session, events)) {
		if (events)
			session->reported = session->failures = 0;
		events = mpd_idle_until_asked(session->connection, &session->source, EVENTS,
					      &asked);
		if (!check_connection(session))
			return;
		if (!events && !asked) {
			fail(session, MPD_ERROR_MALFORMED, "Its answer is not understood");
			return;
		}
	}
}

void *follow_mpd(void *format)
{
	struct session session = {
		.format = format, .parser = mpd_parser_new(),
		.source = { .event_fd = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), .is_mpd = true },
	};

	while (session.parser) {
		session.connection = mpd_connection_new(NULL, 0, TIMEOUT_MS);
		if (session.connection) {
			follow(&session);
			mpd_connection_free(session.connection);
		}
		source_remove(&session.source);
		back_off(session.failures++);
	}
	return NULL;
}
