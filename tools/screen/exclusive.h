/* SPDX-License-Identifier: GPL-2.0-only */
/* Noticing other programs that write to a display. Each test is false when it has said why. */
#ifndef SCREEN_EXCLUSIVE_H
#define SCREEN_EXCLUSIVE_H

#include "display/display.h"

/* Whether none of our own commands is running that may write to it */
bool display_is_free(const struct display *display);
/* Stands for all that the display shows, as long as nobody changes that. */
unsigned int display_digest(const struct display *display);
bool display_is_as(const struct display *display, unsigned int digest);

#endif
