/* SPDX-License-Identifier: GPL-2.0-only */
/* Event devices and FIFOs that may come and go */
#ifndef PLAYER_INPUTS_H
#define PLAYER_INPUTS_H

#include <linux/input.h>

#include "display/display.h"

/* A type of event: the device has gone, and so its keys are up. */
#define EV_GONE	EV_CNT
#define NEVER	LLONG_MAX

/* `device` is a number for each. What follows SYN_DROPPED, up to SYN_REPORT, is left out. */
typedef void event_handler(int device, const struct input_event *event);

/* The named files, and the keys of a display's faceplate unless it is NULL. False on an error. */
bool inputs_open(const struct values *files, const struct display *display);
/* Never returns. `tick` is called after each event, and at the time, by now_ms(), that it gave. */
void inputs_follow(event_handler *handler, long long (*tick)(void));

#endif
