/* SPDX-License-Identifier: GPL-2.0-only */
/* Having a whole display to oneself. Each returns false when it has said why. */
#ifndef SCREEN_EXCLUSIVE_H
#define SCREEN_EXCLUSIVE_H

#include "saved.h"

/* Stops whatever would hide or add to a lit segment. Release it even if this fails. */
bool display_acquire(const struct display *display);
bool display_release(const struct display *display);
/* Stands for all that the display shows, as long as nobody changes that. */
unsigned int display_digest(const struct display *display);
bool display_is_as(const struct display *display, unsigned int digest);

#endif
