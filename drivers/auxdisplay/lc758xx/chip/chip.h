/* SPDX-License-Identifier: GPL-2.0-only */
/* What a chip is, how it is built into its faceplate, and how its segments are numbered */

#ifndef LC758XX_CHIP_CHIP_H
#define LC758XX_CHIP_CHIP_H

#include <linux/bits.h>
#include <linux/types.h>

#define LC758XX_MAX_PINS	106
#define LC758XX_MAX_COMS	10
#define LC758XX_MAX_SEGMENTS	930
#define LC758XX_MAX_DUTIES	3
#define LC758XX_MAX_FRAMES	8
#define LC758XX_MAX_PORTS	12

/* A place is where an S pin crosses a COM, both counted from 0. */
#define LC758XX_PLACE(pin, com)	((pin) * LC758XX_MAX_COMS + (com))
/* What the glass lacks. It can be lit like any place, and is never sent. */
#define LC758XX_NOWHERE		LC758XX_PLACE(LC758XX_MAX_PINS, 0)
#define LC758XX_PLACES		(LC758XX_NOWHERE + 1)

/* The meanings that a control bit can have. Numbers count from their lowest bit. */
enum lc758xx_signal {
	LC758XX_END,
	LC758XX_ZERO, LC758XX_ONE,
	LC758XX_PC1, LC758XX_PC2, LC758XX_PC3, LC758XX_PC4,
	LC758XX_CT0, LC758XX_CT1, LC758XX_CT2, LC758XX_CT3, LC758XX_CTC,
	/* The number of ports, as an index into the numbers that the chip allows. */
	LC758XX_PORTS_1, LC758XX_PORTS_2, LC758XX_PORTS_4, LC758XX_PORTS_8,
	LC758XX_DT1, LC758XX_DT2,
	LC758XX_K0, LC758XX_K1,
	LC758XX_HALF_BIAS, LC758XX_THIRD_BIAS,
	LC758XX_SC, LC758XX_BU, LC758XX_FC,
};

/**
 * struct lc758xx_duty - a chip at one duty
 * @coms: the duty is 1 / @coms
 * @pins: S pins
 * @dt: DT1 in bit 0, DT2 in bit 1
 * @frames: by DD code, up to an empty entry
 * @frames.segments: D bits
 * @frames.zeros: fixed zeros after them
 */
struct lc758xx_duty {
	u8 coms;
	u8 pins;
	u8 dt;
	struct {
		u8 segments;
		u8 zeros;
	} frames[LC758XX_MAX_FRAMES];
};

/**
 * struct lc758xx_contrast - an adjustment circuit
 * @max: the darkest value, at which VLCD0 is VLCD
 * @max_ct: the CT code of value 0. Values above it switch the circuit off
 * @percent: VLCD0 / VLCD at value 0
 * @step: and what each value adds
 * @vlcd_mv: the least VLCD below @max
 * @vlcd0_mv: the least VLCD0 below @max
 */
struct lc758xx_contrast {
	u8 max;
	u8 max_ct;
	u8 percent;
	u8 step;
	u16 vlcd_mv;
	u16 vlcd0_mv;
};

/* The D bits of an S pin run from its last COM to COM1. */
#define LC758XX_COMS_DESCEND	BIT(0)
/* Each frame has a latch of its own, and can be sent without the others. */
#define LC758XX_OWN_LATCHES	BIT(1)
/* The ports have pins of their own, and are not S pins. */
#define LC758XX_OWN_PORTS	BIT(2)
/* The chip draws characters. On an LCD only COM1 then has segments. */
#define LC758XX_CHARACTERS	BIT(3)
#define LC758XX_HAS_BIAS	BIT(4)
#define LC758XX_HAS_FC		BIT(5)
#define LC758XX_HAS_INH		BIT(6)
#define LC758XX_HAS_RES		BIT(7)
/* Frames after the last segment in use may be left out. */
#define LC758XX_SHORT_PICTURES	BIT(8)
/* The fifth and sixth key rows take the last two S pins. */
#define LC758XX_KEY_PINS	BIT(9)
/* It drives a tube, whose grids stand for S pins, and their extra anodes for COMs. */
#define LC758XX_TUBE		BIT(10)

struct ccb_frame;
struct lc758xx_config;
struct lc758xx_sent;
struct lc758xx_state;

/*
 * Fill @frame with the next step from @sent towards @want and note it in @sent,
 * or return false on arrival. Asking again says that the frame got through.
 */
typedef bool lc758xx_encoder(const struct lc758xx_config *config,
			     const struct lc758xx_state *want,
			     struct lc758xx_sent *sent, struct ccb_frame *frame);

/**
 * struct lc758xx_chip - a row of the chip table
 * @name: in lower case
 * @encode: the encoder that reads this row
 * @contrast: NULL if it cannot be set
 * @control: the control bits in wire order, up to LC758XX_END
 * @flags: what sets the chip apart
 * @port_counts: bit n is set if the chip can have n ports
 * @interval_ns: the least time between two edges, if more than the usual
 * @address: for writing
 * @key_address: for reading keys, or 0
 * @dd_bits: the length of the code that ends each frame
 * @control_frame: the DD code of the frame that has @control before that code
 * @duties: the default first, up to an empty entry
 */
struct lc758xx_chip {
	const char *name;
	lc758xx_encoder *encode;
	const struct lc758xx_contrast *contrast;
	const u8 *control;
	u16 flags;
	u16 port_counts;
	u16 interval_ns;
	u8 address;
	u8 key_address;
	u8 dd_bits;
	u8 control_frame;
	struct lc758xx_duty duties[LC758XX_MAX_DUTIES];
};

/**
 * struct lc758xx_config - how a chip is built into its faceplate
 * @chip: which one
 * @ports: how many there are
 * @key_pins: how many S pins scan keys instead
 * @first_pin: the first S pin that is not a port
 * @end_pin: the S pin after the last that has segments, at any duty
 * @end_described: the S pin after the last that firmware describes, or 0
 * @end_com: the COM after the last that has a pin
 * @font_width: S pins of a character that the chip draws: 5 or 6, or 1 on a tube
 * @digits: such characters on the glass
 * @custom_rom: LC75810: no character code can be trusted
 * @grid1_left: the first grid of a tube is at its left
 */
struct lc758xx_config {
	const struct lc758xx_chip *chip;
	u8 ports;
	u8 key_pins;
	u8 first_pin;
	u8 end_pin;
	u8 end_described;
	u8 end_com;
	u8 font_width;
	u8 digits;
	bool custom_rom;
	bool grid1_left;
};

static inline bool lc758xx_has_accessory_row(const struct lc758xx_chip *chip)
{
	return (chip->flags & (LC758XX_CHARACTERS | LC758XX_TUBE)) == LC758XX_CHARACTERS;
}

const struct lc758xx_duty *lc758xx_find_duty(const struct lc758xx_chip *chip, unsigned int coms);
unsigned long lc758xx_duties(const struct lc758xx_chip *chip);
unsigned int lc758xx_segments_per_pin(const struct lc758xx_chip *chip,
				      const struct lc758xx_duty *duty);
unsigned int lc758xx_place(const struct lc758xx_chip *chip, const struct lc758xx_duty *duty,
			   unsigned int segment);
bool lc758xx_on_glass(const struct lc758xx_config *config, unsigned int place);
unsigned int lc758xx_contrast_bits(const struct lc758xx_chip *chip, unsigned int contrast);
unsigned int lc758xx_driven_digits(const struct lc758xx_config *config);

#endif
