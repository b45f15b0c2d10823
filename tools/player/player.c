// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx player. This thread alone writes to the display, and waits for no player. */

#include <locale.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "base/waiting.h"
#include "inputs.h"
#include "layout.h"
#include "threads.h"
#include "title.h"

static struct {
	const char *format, *clock, *sleep, *line, *keys;
	struct values inputs;
} options = { .clock = "" };

struct player {
	struct screen screen;
	struct clock clock;
	struct player_status status;
	/* How long nothing must play before the display goes dark, or -1 */
	int sleep_ms;
	/* The next redraw is at the clock's tick if it shows, or after `wait_ms` if not -1. */
	bool has_clock;
	int wait_ms;
};

/* Asks for a redraw in so many ms. False, and no redraw, if that time has passed. */
static bool wake_after(struct player *player, long long ms)
{
	if (ms > 0 && (player->wait_ms < 0 || ms < player->wait_ms))
		player->wait_ms = (int)ms;
	return ms > 0;
}

static enum outcome show(struct player *player)
{
	const struct player_status *status = &player->status;
	const struct playback *song = &status->playback;
	struct screen *screen = &player->screen;
	enum outcome outcome = screen_find(screen);
	bool playing = song->state == PLAYING, notice, asleep;
	long long now = now_ms();
	enum info info = status_info(status, now);
	struct page page = { 0 };

	player->wait_ms = -1;
	if (outcome != DONE)
		return outcome;

	notice = wake_after(player, status->notice_end - now);
	if (info != NO_INFO)
		wake_after(player, INFO_MS - (now - status->info_start) % INFO_MS);
	asleep = !playing && !notice && info == NO_INFO && player->sleep_ms >= 0 &&
		 !wake_after(player, status->last_played + player->sleep_ms - now) &&
		 !wake_after(player, status->key_time + MAX(player->sleep_ms, INFO_MS) - now);
	/* Asleep, the page is blank: `say` wakes the glass, and would uncover a stale time. */
	player->has_clock = !asleep && !(playing && song->title[strspn(song->title, " \t")]);
	player->has_clock |= info == INFO_CLOCK;
	if (player->has_clock)
		clock_read(&player->clock, *options.clock ? options.clock : screen->time_format,
			   &page);
	else if (playing)
		wake_after(player, layout_song(screen, song, now, &page));
	if (notice)
		layout_notice(screen, status->notice, &page);
	else if (info == INFO_STATION)
		layout_notice(screen, song->station, &page);
	else if (info == INFO_TIME)
		wake_after(player, layout_time(screen, song, now, &page));

	outcome = screen_show(screen, &page);
	for (int i = 0; i < screen->glass->icon_count && outcome == DONE; i++) {
		int thousandths = layout_icon(&screen->glass->icons[i], song);

		if (thousandths >= 0)
			outcome = screen_light(screen, i, thousandths);
	}
	return outcome == DONE && player->sleep_ms >= 0 ? screen_sleep(screen, asleep) : outcome;
}

static bool start_thread(void *(*run)(void *), const char *format)
{
	pthread_t thread;
	int error = pthread_create(&thread, NULL, run, (void *)format);

	if (!error)
		pthread_detach(thread);
	return !error || complain("cannot start a thread: %s", strerror(error));
}

static bool follow(struct player *player, const char *format)
{
	const struct display *keypad = options.keys ? &player->screen.display : NULL;
	struct pollfd event_fd = { sources_open(), POLLIN };
	bool wants_keys = options.keys || options.inputs.count;

	if (event_fd.fd < 0)
		return complain("cannot follow the players: %m");
	setlocale(LC_CTYPE, "C.UTF-8");
	if (!start_thread(follow_mpd, format) || !start_thread(follow_system_bus, format) ||
	    !start_thread(follow_session_bus, format))
		return false;
	for (;;) {
		enum outcome outcome;

		sources_read(&player->status);
		outcome = show(player);
		if (outcome == FATAL)
			return false;
		/* Which keys are the display's is known only when it has been found. */
		if (wants_keys && outcome == DONE) {
			if (!inputs_open(&options.inputs, keypad) ||
			    !start_thread(follow_keys, NULL))
				return false;
			wants_keys = false;
		}
		if (!screen_wait(&player->screen, outcome, &event_fd,
				 player->has_clock ? &player->clock : NULL, player->wait_ms))
			return true;
	}
}

static enum status run_player(const char *name)
{
	const char *format = options.format ? options.format : getenv("MPC_FORMAT");
	static struct player player = { .sleep_ms = -1 };
	struct target target = { name };
	bool ok;

	if ((options.sleep && !parse_seconds("--sleep", options.sleep, &player.sleep_ms)) ||
	    !parse_line(options.line, &target.line))
		return STATUS_USAGE;
	defer_signals();
	/* A player that is killed must not leave the display dark. */
	if (options.sleep && !go_on_in_child())
		return STATUS_FAILED;
	screen_init(&player.screen, &target);
	ok = clock_open(&player.clock) &&
		follow(&player, format && *format ? format : DEFAULT_FORMAT);
	return screen_leave(&player.screen, true) && ok ? STATUS_OK : STATUS_FAILED;
}

const struct command player_command = {
	"player", "player [OPTION]... [DISPLAY]", "Show what is playing, or else the time",
	"  --format FORMAT\n"
	"                 as for mpc(1); the default is MPC_FORMAT, or Artist - Title\n"
	"  --clock[=FORMAT]\n"
	"                 the time's format, as for strftime(3)\n"
	"  --sleep SECONDS\n"
	"                 go dark when nothing has played for so long\n"
	"  --keys         work the player with the display's keys\n"
	"  --input FILE   and with this event device, such as a knob; may be repeated\n"
	LINE_HELP ROOT_HELP,
	{
		ROOT_FLAG,
		{ "format", required_argument, &options.format },
		{ "clock", optional_argument, &options.clock },
		{ "sleep", required_argument, &options.sleep },
		{ "keys", no_argument, &options.keys },
		{ "input", required_argument, .values = &options.inputs },
		{ "line", required_argument, &options.line },
	},
	0, 1, run_player,
};
