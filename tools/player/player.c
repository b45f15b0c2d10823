// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx player. This thread alone writes to the display, and waits for no player. */

#include <errno.h>
#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "base/waiting.h"
#include "layout.h"
#include "threads.h"
#include "title.h"

static struct {
	const char *format, *clock, *sleep;
} options = { .clock = "" };

struct player {
	struct screen screen;
	struct clock clock;
	struct news news;
	/* How long it is idle before it goes dark, or -1 */
	int sleep_ms;
	/* When to show again: as the clock says, and after so many ms unless they are -1 */
	bool has_time;
	int wait_ms;
};

/* Whether a time is still to come. If so, the player wakes for it. */
static bool is_ahead(struct player *player, long long ms)
{
	if (ms > 0 && (player->wait_ms < 0 || ms < player->wait_ms))
		player->wait_ms = (int)ms;
	return ms > 0;
}

static enum outcome show(struct player *player)
{
	const struct news *news = &player->news;
	const struct playback *playback = &news->playback;
	struct screen *screen = &player->screen;
	enum outcome outcome = screen_find(screen);
	bool playing = playback->state == PLAYING, asleep;
	long long now = now_ms();
	struct page page = { 0 };

	player->wait_ms = -1;
	if (outcome != DONE)
		return outcome;

	asleep = !playing && player->sleep_ms >= 0 &&
		 !is_ahead(player, news->played + player->sleep_ms - now);
	/* A message lights a dark glass, and the time would be old when it shows again. */
	player->has_time = !asleep && !(playing && playback->title[strspn(playback->title, " \t")]);
	if (player->has_time)
		clock_read(&player->clock, *options.clock ? options.clock : screen->time_format,
			   &page);
	else if (playing)
		is_ahead(player, layout_song(screen, playback, now, &page));
	if (!asleep && is_ahead(player, news->notice_end - now))
		layout_notice(screen, news->notice, &page);

	outcome = screen_show(screen, &page);
	for (int i = 0; i < screen->glass->icon_count && outcome == DONE; i++) {
		int thousandths = layout_icon(&screen->glass->icons[i], playback);

		if (thousandths >= 0)
			outcome = screen_light(screen, i, thousandths);
	}
	return outcome == DONE && player->sleep_ms >= 0 ? screen_sleep(screen, asleep) : outcome;
}

/* Returns the board's file, or -1. */
static int start_sources(const char *format)
{
	static void *(*const sources[])(void *) = {
		follow_mpd, follow_system_bus, follow_session_bus,
	};
	int bell = board_open(), error = bell < 0 ? errno : 0;
	pthread_t thread;

	setlocale(LC_CTYPE, "C.UTF-8");
	for (int i = 0; i < ARRAY_SIZE(sources) && !error; i++) {
		error = pthread_create(&thread, NULL, sources[i], (void *)format);
		if (!error)
			pthread_detach(thread);
	}
	if (error)
		complain("cannot follow the players: %s", strerror(error));
	return error ? -1 : bell;
}

static bool follow(struct player *player, const char *format)
{
	struct pollfd bell = { start_sources(format), POLLIN };

	while (bell.fd >= 0) {
		enum outcome outcome;

		board_read(&player->news);
		outcome = show(player);
		if (outcome == FATAL)
			break;
		if (!screen_wait(&player->screen, outcome, &bell,
				 player->has_time ? &player->clock : NULL, player->wait_ms))
			return true;
	}
	return false;
}

static enum status run_player(const char *name)
{
	const char *format = options.format ? options.format : getenv("MPC_FORMAT");
	static struct player player = { .sleep_ms = -1 };
	bool ok;

	if (options.sleep && !parse_seconds("--sleep", options.sleep, &player.sleep_ms))
		return STATUS_USAGE;
	defer_signals();
	screen_init(&player.screen, &(struct target) { name, -1 });
	ok = clock_open(&player.clock) &&
		follow(&player, format && *format ? format : USUAL_FORMAT);
	return screen_leave(&player.screen, true) && ok ? STATUS_OK : STATUS_FAILED;
}

const struct command player_command = {
	"player", "player [OPTION]... [DISPLAY]", "Show what is playing, or else the time",
	"  --format FORMAT\n"
	"                 as for mpc(1); the default is MPC_FORMAT, or Artist - Title\n"
	"  --clock[=FORMAT]\n"
	"                 the time's format, as for strftime(3)\n"
	"  --sleep SECONDS\n"
	"                 go dark when nothing has played for so long\n" ROOT_HELP,
	{
		ROOT_FLAG,
		{ "format", required_argument, &options.format },
		{ "clock", optional_argument, &options.clock },
		{ "sleep", required_argument, &options.sleep },
	},
	0, 1, run_player,
};
