/* SPDX-License-Identifier: GPL-2.0-only */
/* The thread that turns keys into requests */
#ifndef PLAYER_KEYS_H
#define PLAYER_KEYS_H

#include "display/display.h"

/* For the named files, and the display's own keys if asked. False when it has said why. */
bool keys_start(const struct values *files, const struct display *display, bool its_keys);

#endif
