/* SPDX-License-Identifier: GPL-2.0-only */
/* What the model's other files share */
#ifndef MODEL_PARTS_H
#define MODEL_PARTS_H

#include "base/command.h"
#include "state.h"

void chip_report(struct chip *chip, enum fault kind, const char *text);
#define chip_fault(chip, kind, ...)	chip_report(chip, kind, FORMATTED(__VA_ARGS__))
/* Adds to the meaning of the frame in hand. */
#define chip_explain(chip, ...)		APPEND((chip)->meaning, "", __VA_ARGS__)
int chip_random(struct chip *chip, int limit);
/* The duty that DT bits select. NULL, with a fault, if there is none. */
const struct duty_spec *chip_duty_of(struct chip *chip, int code);
/* False, with a fault, if a field is past its last allowed value */
bool chip_allows(struct chip *chip, const char *field, int value, int last);
/* False, with a fault, unless the instruction is so long */
bool chip_has_bits(struct chip *chip, const struct frame *frame, int bits);
/* False while RES is low. That is a fault, and so is an instruction while the chip is busy. */
bool chip_hears(struct chip *chip, const struct frame *frame);

int frame_lsb_first(const struct frame *frame, int at, int width);
int frame_msb_first(const struct frame *frame, int at, int width);

/* Whether the time between two events is surely under a limit */
bool bus_too_short(const struct bus *bus, int64_t from, int64_t to, int64_t limit);

/* The printf format that spells a character code */
const char *characters_format(int code);
/* The DCRAM address that lies so many characters right of and lines below AC */
int characters_address(const struct characters *text, int right, int down);
/* Writes codes to DCRAM, and returns the address after the last. */
int characters_store(struct chip *chip, const uint8_t *codes, int count, int address);
/* Writes the rows that begin at bit `at` to CGRAM. False, with a fault, if it has no such slot. */
bool characters_define(struct chip *chip, const struct frame *frame, int at, int slot, int rows);
/* Whether the character at a DCRAM address is defined, and whether a dot of it is lit */
bool characters_known(const struct chip *chip, int address);
bool characters_dot(const struct chip *chip, int address, int column, int row);
/* Of DCRAM, CGRAM and AC */
void characters_randomize(struct chip *chip);

#endif
