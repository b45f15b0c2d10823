/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MODEL_INSTRUCTIONS_H
#define MODEL_INSTRUCTIONS_H

#include "state.h"

void instructions_take(struct chip *chip, const struct frame *frame);

#endif
