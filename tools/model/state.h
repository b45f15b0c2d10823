/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What a chip model holds. Calls go one way: bus.c, chip.c, the kinds (segments.c, tube.c and
 * characters.c), parts.c, and last font.c and spec.c.
 */
#ifndef MODEL_STATE_H
#define MODEL_STATE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "font.h"
#include "spec.h"

#define PIN_CE		1
#define PIN_CL		2
#define PIN_DI		4
#define PIN_INH		8
#define NO_TIME		(-1)

#define FRAME_BYTES	64
#define DCRAM_SIZE	64
#define CGRAM_SIZE	16
#define ALATCH_BITS	80

enum fault {
	FAULT_ADDRESS,
	FAULT_FORMAT,
	FAULT_TIMING,
	/* Of format or timing, but in no frame */
	FAULT_PINS,
	/* Undefined latches are shown. Only a model that saw the power come on can tell. */
	FAULT_UNDEFINED,
	/* A frame of the picture is left out that must be sent. The chip takes the others. */
	FAULT_ORDER,
};

struct frame {
	int address;
	/* All that were clocked. Only the first FRAME_BYTES are kept. */
	int bits;
	uint8_t data[FRAME_BYTES];
	/* When CE rose and fell, or NO_TIME */
	int64_t start, end;
};

/* Dark dots by S pin and COM, both from 1 */
struct picture {
	bool dark[MAX_PINS + 1][MAX_COMS + 1];
};

/* frame() comes after the chip has taken the frame, and after its faults. */
struct chip_listener {
	void (*frame)(void *context, const struct frame *frame, const char *meaning);
	void (*fault)(void *context, enum fault kind, const char *text);
	void *context;
	/* INH or RES has moved. */
	void (*inh)(void *context);
};

enum interval { CL_HIGH, CL_LOW, DI_SETUP, DI_HOLD, CE_WAIT, CE_SETUP, CE_HOLD, INTERVALS };

struct bus {
	unsigned int levels;
	uint64_t clocks;
	/* The clock count when CE last fell, and when it last rose */
	uint64_t idle_from, frame_from;
	/* The first frame may have begun before the model did. */
	bool joined;
	int shift;
	struct frame frame;
	int64_t now, cl_moved, cl_rose, di_moved, inh_fell, latched;
	/* How far a time may be out, and the least step seen between two times */
	int64_t resolution, step;
	/* The latest interval of each kind that was too short */
	struct {
		uint64_t clock;
		int64_t ns;
		bool pending;
	} breach[INTERVALS];
};

struct latch {
	/* The duty that it was written for, or 0 while it is undefined */
	int duty;
	bool bits[MAX_DATA_BITS];
};

struct characters {
	uint8_t dcram[DCRAM_SIZE];
	uint8_t cgram[CGRAM_SIZE][GLYPH_ROWS];
	bool alatch[ALATCH_BITS];
	int lines, width, dg, m, a, ac, ha, va;
	/* The next address while increment mode lasts, and otherwise -1 */
	int increment;
	int64_t busy_ns;
	uint64_t dcram_set;
	unsigned int cgram_set;
	bool alatch_set, technique_set, ac_set;
};

/* What an LC7571x has besides */
struct tube {
	uint8_t adram[TUBE_GRIDS];
	int ra, grids, intensity, blink;
	/* A bit for each address that is written, and for each opcode that has come */
	unsigned int adram_set, seen;
	/* The last opcode, and the one before */
	int earlier[2];
};

struct chip {
	const struct chip_spec *spec;
	struct chip_listener listener;
	bool inh_wired;
	/* By address: another chip on the same CE has it. */
	bool others[256];
	struct bus bus;
	const struct duty_spec *duty;
	int fields[FIELDS];
	bool control_set;
	bool in_reset;
	bool showed_undefined;
	struct latch latches[MAX_LATCHES + 1];
	/* The DD code of the latest frame, and the one that would carry on its picture, or 0 */
	int last_dd, next_dd;
	struct characters text;
	struct tube tube;
	uint32_t noise;
	char meaning[256];
};

#endif
