/* SPDX-License-Identifier: GPL-2.0-only */
/* What a check puts on the glass */
#ifndef CHECK_STEPS_H
#define CHECK_STEPS_H

#include "talk.h"

bool step_applies(const struct check *check, enum step step);
/* Runs check->step, on a display that has been acquired. */
void step_run(struct check *check);

#endif
