/* SPDX-License-Identifier: GPL-2.0-only */
/* A display's keys, by their KD numbers */
#ifndef CHECK_KEYS_H
#define CHECK_KEYS_H

#include "display/display.h"

/* Takes the keys away from every other program until it is closed. -1, with errno, on failure. */
int keys_open(const struct display *display);
/* The next key that went down or up, 0 if there is none yet, or -1 if the device has gone */
int keys_next(int file);

#endif
