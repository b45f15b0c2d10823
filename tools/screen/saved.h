/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking one display over, and giving it back as it was */
#ifndef SCREEN_SAVED_H
#define SCREEN_SAVED_H

#include "display/display.h"

/* From a display's directory */
#define LEDS_PATH	"device/leds"

/* Stops whatever would hide or add to a lit segment. Give it back even if this fails. */
bool display_acquire(const struct display *display);
/* Changes a setting until the display is given back. A file that it lacks is passed over. */
bool display_change(const struct display *display, const char *file, const char *value);
bool display_release(const struct display *display);

#endif
