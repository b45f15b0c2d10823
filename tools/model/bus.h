/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MODEL_BUS_H
#define MODEL_BUS_H

#include "chip.h"

/* For a chip met while it runs: takes these levels without seeing an edge in them. */
void chip_join(struct chip *chip, unsigned int levels);
/* Returns true when a frame ended or INH moved. */
bool chip_pins(struct chip *chip, unsigned int levels, int64_t ns);

#endif
