/* SPDX-License-Identifier: GPL-2.0-only */
/* What the datasheets say of each chip. Nothing here comes from the driver. */
#ifndef MODEL_SPEC_H
#define MODEL_SPEC_H

#include <stdbool.h>
#include <stdint.h>

#include "base/macros.h"

#define ADDRESS_BITS	8
/* Every chip with keys is read here. */
#define KEY_ADDRESS	0x43

#define MAX_PINS	106
#define MAX_COMS	10
#define MAX_SEGMENT	930
#define MAX_LATCHES	7
#define MAX_DATA_BITS	160

#define TUBE_GRIDS	16
#define TUBE_ANODES	8
#define TUBE_CGRAM	8

/* Control fields, as the datasheets name them */
enum field {
	F_END, F_ZERO, F_ANY,
	F_PC, F_P, F_S, F_K, F_CT, F_CTC, F_DR, F_DT, F_FC, F_SC, F_BU, F_CU, F_DN, F_OC, F_KC,
	FIELDS
};

/* An S pin and a COM, both from 1. Pin 0 is nowhere, and never dark. */
struct place {
	uint8_t pin, com;
};

struct field_bits {
	enum field field;
	int width;
};

/* D bits from first to last, fixed zeros, the control bits if it has them, and the DD code */
struct frame_spec {
	int first, last, zeros;
	bool control;
};

struct duty_spec {
	int duty;
	/* The DT bits that select it, the first on the wire most significant */
	int code;
	int pins;
	/* By DD code. A code that the chip lacks has no bits. */
	struct frame_spec frames[MAX_LATCHES + 1];
};

/* Which of a picture's frames must be sent */
enum order {
	/* Any one, by itself */
	ORDER_FREE,
	/* The first, and as many after it as are in use */
	ORDER_LEADING,
	/* All that have D bits, from the first */
	ORDER_ALL,
};

struct chip_spec {
	const char *name;
	int address;
	/* 0 on a chip with no keys */
	int key_address;
	int interval_ns;
	int dd_bits;
	enum order order;
	/* The default comes first. */
	struct duty_spec duties[3];
	struct field_bits control[10];
	/* How many S pins each value of P turns into ports */
	int port_codes, port_counts[13];
	/* VLCD0 in percent at CT = 0, what each step takes off, and the last step */
	int level_top, level_step, level_last;
	/* The value of DR that selects 1/2 bias */
	int half_bias;
	bool coms_reversed;
	/* A frame may leave out its lowest D numbers. */
	bool short_frames;
	/* Dark until it has had every frame. It has no INH pin. */
	bool self_reset;
	/* RES, after which all must be sent again, in place of INH */
	bool res_pin;
	/* Takes instructions and draws characters, and has so many of the user's own */
	int characters;
	/*
	 * An LC7571x. Its picture is laid out as an LC75810's at 1/8 duty: five pins for each
	 * grid, with the dots on COM2 to COM8. The extra anodes are two rows of four below those.
	 */
	bool tube;
};

extern const struct chip_spec chip_specs[];
extern const int chip_spec_count;

/* Takes "lc75823", "LC75823E", "75823" or a clone's name. NULL for any other. */
const struct chip_spec *spec_find(const char *name);
/* NULL if the chip lacks that duty */
const struct duty_spec *spec_duty(const struct chip_spec *spec, int duty);
/* Whether the chip is written or read at an address */
bool spec_listens(const struct chip_spec *spec, int address);
bool spec_has(const struct chip_spec *spec, enum field field);
/* 0 if there is no such frame */
int spec_frame_bits(const struct chip_spec *spec, const struct frame_spec *frame);
/* The last D number, or AD number */
int spec_last(const struct chip_spec *spec, int duty);
struct place spec_place(const struct chip_spec *spec, int duty, int number);
/* Whether the pin drives the glass, and is not a port or a key scan output */
bool spec_drives(const struct chip_spec *spec, int pin, int port_count, int key_rows);

#endif
