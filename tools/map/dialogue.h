/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_DIALOGUE_H
#define MAP_DIALOGUE_H

#include "session.h"

/* Asks until no question is left, and keeps the answers in the file. Restores the display. */
enum status converse(struct session *session, const struct display *display, struct map_file *file);

#endif
