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

/* The named files, and the keys of a display's faceplate unless it is NULL */
void inputs_open(const struct values *files, const struct display *display);
/* Handles the events that come next, or returns at the deadline, which is by now_ms(). */
void inputs_read(event_handler *handle, long long deadline);

#endif
