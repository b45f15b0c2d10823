/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MAP_INSTALL_H
#define MAP_INSTALL_H

#include "display/display.h"

/* Makes the overlay in the file `source` the display's from the next boot, if the user agrees. */
enum status install(const struct display *display, const char *source);

#endif
