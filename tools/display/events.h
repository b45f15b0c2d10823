/* SPDX-License-Identifier: GPL-2.0-only */
/* The event device of a display's keys */
#ifndef DISPLAY_EVENTS_H
#define DISPLAY_EVENTS_H

#include "base/node.h"

/* Finds its path from the display's directory in sysfs. False, with errno, if there is none. */
bool events_find(const char *directory, struct path *path);

#endif
