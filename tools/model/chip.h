/* SPDX-License-Identifier: GPL-2.0-only */
/* A model of one chip: what it would hold and show, and what it would not accept */
#ifndef MODEL_CHIP_H
#define MODEL_CHIP_H

#include "state.h"

/* The state at power-on: INH low if it is wired, and nothing defined */
void chip_init(struct chip *chip, const struct chip_spec *spec, bool inh_wired,
	       const struct chip_listener *listener);
/* Frames and key reads for the chip at this address are no fault, and are passed over. */
void chip_share(struct chip *chip, uint8_t address);
/* What depends on whether RES is low at that moment */
void chip_power_on(struct chip *chip);
void chip_inh_moved(struct chip *chip);
void chip_take(struct chip *chip, const struct frame *frame);
void chip_scramble(struct chip *chip);

bool chip_defined(const struct chip *chip);
bool chip_visible(const struct chip *chip);
int chip_ports(const struct chip *chip);
/* For each D or AD number up to MAX_SEGMENT: it is latched as 1, on a pin that drives the glass. */
void chip_segments(const struct chip *chip, bool *lit);
/* Sets the dots of the D numbers that are lit, which are read at that duty. */
void picture_light(struct picture *picture, const struct chip_spec *spec, int duty,
		   const bool *lit);
void chip_picture(const struct chip *chip, struct picture *picture);
/* The characters that it draws, as ASCII, \xNN, or ~ if not written. Empty until one is. */
void chip_text(const struct chip *chip, char *text, size_t size);
/* A setting by name, such as "duty" or "level". -1 if the chip lacks it. */
int chip_setting(const struct chip *chip, const char *name);

#endif
