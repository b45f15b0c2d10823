/* SPDX-License-Identifier: GPL-2.0-only */
/* The two kinds of chip, and what only the LC75810 has */
#ifndef MODEL_KIND_H
#define MODEL_KIND_H

#include "state.h"

struct chip_kind {
	void (*take)(struct chip *chip, const struct frame *frame);
	void (*reset)(struct chip *chip);
	void (*scramble)(struct chip *chip);
	bool (*defined)(const struct chip *chip);
	bool (*latched)(const struct chip *chip, int number);
};

extern const struct chip_kind segment_kind, character_kind;

void characters_power_on(struct chip *chip);
void characters_picture(const struct chip *chip, struct picture *picture);
/* The digits as ASCII, \xNN, or ~ if not written. Empty until one of them is. */
void characters_text(const struct chip *chip, char *text, size_t size);

#endif
