/* SPDX-License-Identifier: GPL-2.0-only */
/* A text that has a line for a while, after which all is as it would have been */
#ifndef SCREEN_MESSAGE_H
#define SCREEN_MESSAGE_H

#include "screen.h"

/* For so many ms, or until a signal or a newer message. False when it has said what failed. */
bool message_show(const struct target *target, const char *text, int ms);

#endif
