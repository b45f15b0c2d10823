/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests as MPD's commands, and presets as its stored playlists */
#ifndef PLAYER_MPD_REQUESTS_H
#define PLAYER_MPD_REQUESTS_H

#include <mpd/client.h>

#include "sources.h"

/* Carries out the source's next request, if it has one. The status is MPD's present one. */
void mpd_obey(struct mpd_connection *mpd, struct source *source, const struct mpd_status *status);
/* As mpd_run_idle_mask(), but a request ends the wait too, and then sets `asked`. */
enum mpd_idle mpd_idle_until_asked(struct mpd_connection *mpd, const struct source *source,
				   enum mpd_idle mask, bool *asked);

#endif
