/* SPDX-License-Identifier: GPL-2.0-only */
/* Writing a display's files, and putting back what they had */
#ifndef SCREEN_SAVED_H
#define SCREEN_SAVED_H

#include "display/display.h"

/* Says why a file cannot be written, by errno, and returns false. */
bool cannot_write(const struct display *display, const char *file);
/* These three return false when they have said why. */
bool display_write(const struct display *display, const char *file, const char *value);
/* Changes a setting until the display is restored. A file that it lacks is passed over. */
bool display_change(const struct display *display, const char *file, const char *value);
/* Writes all that is saved, in the opposite order. */
bool display_restore(const struct display *display);

/* What is to be written to a file at the end, or NULL for nothing. A file keeps its turn. */
void saved_set(const char *file, const char *value);
const char *saved_get(const char *file);
void saved_forget(void);

#endif
