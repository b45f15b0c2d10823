/* SPDX-License-Identifier: GPL-2.0-only */
/* The kinds of chip */
#ifndef MODEL_KIND_H
#define MODEL_KIND_H

#include "state.h"

struct chip_kind {
	void (*take)(struct chip *chip, const struct frame *frame);
	void (*reset)(struct chip *chip);
	void (*scramble)(struct chip *chip);
	bool (*defined)(const struct chip *chip);
	bool (*latched)(const struct chip *chip, int number);
	/* Only a chip that draws characters has these. */
	void (*picture)(const struct chip *chip, struct picture *picture);
	/* Where in DCRAM a digit is, from the left; -1 past the last */
	int (*address)(const struct chip *chip, int digit);
};

extern const struct chip_kind segment_kind, character_kind, tube_kind;

#endif
