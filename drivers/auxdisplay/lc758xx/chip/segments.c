// SPDX-License-Identifier: GPL-2.0-only
/* The encoder of every chip that latches one bit for each segment */

#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/bitrev.h>
#include <linux/bits.h>
#include <linux/find.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "chip/sent.h"
#include "chip/state.h"

struct lc758xx_bits {
	u8 *data;
	unsigned int count;
};

/* @value has @count bits, and the lowest goes first. */
static void lc758xx_put(struct lc758xx_bits *bits, u32 value, unsigned int count)
{
	u8 *byte = &bits->data[bits->count / BITS_PER_BYTE];

	for (value <<= bits->count % BITS_PER_BYTE; value; value >>= BITS_PER_BYTE)
		*byte++ |= value;
	bits->count += count;
}

/* One bit for each enum lc758xx_signal. */
static u32 lc758xx_signals(const struct lc758xx_config *config, const struct lc758xx_state *want,
			   bool hide)
{
	const struct lc758xx_chip *chip = config->chip;

	return BIT(LC758XX_ONE) |
	       (want->ports & GENMASK(3, 0)) << LC758XX_PC1 |
	       lc758xx_contrast_bits(chip, want->contrast) << LC758XX_CT0 |
	       hweight16(chip->port_counts & (BIT(config->ports) - 1)) << LC758XX_PORTS_1 |
	       want->duty->dt << LC758XX_DT1 |
	       (config->key_pins < 1) << LC758XX_K0 |
	       (config->key_pins < 2) << LC758XX_K1 |
	       BIT(want->half_bias ? LC758XX_HALF_BIAS : LC758XX_THIRD_BIAS) |
	       (want->blank || hide) << LC758XX_SC |
	       want->power_save << LC758XX_BU |
	       want->double_rate << LC758XX_FC;
}

/* Frames begin and end between S pins. */
static void lc758xx_put_pin(const struct lc758xx_config *config, const struct lc758xx_state *want,
			    unsigned int pin, struct lc758xx_bits *bits)
{
	unsigned int coms = want->duty->coms;
	u16 lit;

	if (pin < config->first_pin)
		lit = want->ports >> pin & 1;
	else
		lit = bitmap_read(want->picture, LC758XX_PLACE(pin, 0), coms);

	if (config->chip->flags & LC758XX_COMS_DESCEND)
		lit = bitrev16(lit) >> (BITS_PER_TYPE(lit) - coms);

	lc758xx_put(bits, lit, coms);
}

static void lc758xx_build(const struct lc758xx_config *config, const struct lc758xx_state *want,
			  unsigned int dd, bool hide, struct ccb_frame *frame)
{
	const struct lc758xx_chip *chip = config->chip;
	const struct lc758xx_duty *duty = want->duty;
	struct lc758xx_bits bits = { .data = frame->data };
	unsigned int before = 0;

	*frame = (struct ccb_frame){ .address = chip->address };

	for (unsigned int i = 0; i < dd; i++)
		before += duty->frames[i].segments;
	for (unsigned int pin = before / duty->coms; bits.count < duty->frames[dd].segments; pin++)
		lc758xx_put_pin(config, want, pin, &bits);
	bits.count += duty->frames[dd].zeros;

	if (dd == chip->control_frame) {
		u32 signals = lc758xx_signals(config, want, hide);

		for (const u8 *signal = chip->control; *signal != LC758XX_END; signal++)
			lc758xx_put(&bits, signals >> *signal & 1, 1);
	}

	for (unsigned int i = chip->dd_bits; i--; )
		lc758xx_put(&bits, dd >> i & 1, 1);

	frame->len = bits.count / BITS_PER_BYTE;
}

static unsigned long lc758xx_all_frames(const struct lc758xx_chip *chip,
					const struct lc758xx_duty *duty)
{
	unsigned long all = BIT(chip->control_frame);

	for (unsigned int dd = 0; dd < LC758XX_MAX_FRAMES && duty->frames[dd].segments; dd++)
		all |= BIT(dd);

	return all;
}

/* The frames that hold a segment that is described or lit. With no glass, that could be any. */
static unsigned long lc758xx_frames_in_use(const struct lc758xx_config *config,
					   const struct lc758xx_state *want)
{
	unsigned int lit = find_last_bit(want->picture, LC758XX_NOWHERE);
	unsigned int end = config->end_described ?: LC758XX_MAX_PINS;
	const struct lc758xx_duty *duty = want->duty;
	unsigned int dd = 0;

	if (lit < LC758XX_NOWHERE)
		end = max(end, lit / LC758XX_MAX_COMS + 1);

	for (unsigned int pin = 0; pin < end && pin < duty->pins; dd++)
		pin += duty->frames[dd].segments / duty->coms;

	return BIT(dd) - 1;
}

static unsigned long lc758xx_changed_frames(const struct lc758xx_config *config,
					    const struct lc758xx_state *want,
					    const struct lc758xx_latches *latches)
{
	unsigned long all = lc758xx_all_frames(config->chip, want->duty);
	unsigned long changed = 0;
	struct ccb_frame frame;
	unsigned int dd;

	for_each_set_bit(dd, &all, LC758XX_MAX_FRAMES) {
		lc758xx_build(config, want, dd, false, &frame);
		if (memcmp(frame.data, latches->frames[dd], frame.len))
			changed |= BIT(dd);
	}

	if (!changed || config->chip->flags & LC758XX_OWN_LATCHES)
		return changed;
	if (config->chip->flags & LC758XX_SHORT_PICTURES)
		return GENMASK(__fls(changed), 0) | lc758xx_frames_in_use(config, want);

	return all;
}

/*
 * Garbled latches take two passes: every frame with SC set, and then whatever
 * differs from the wanted state, which is SC.
 */
bool lc758xx_encode_segments(const struct lc758xx_config *config,
			     const struct lc758xx_state *want,
			     struct lc758xx_sent *sent, struct ccb_frame *frame)
{
	const struct lc758xx_chip *chip = config->chip;
	struct lc758xx_latches *latches = &sent->latches;
	unsigned int dd;

	if (!sent->known || latches->duty != want->duty) {
		if (latches->duty != want->duty)
			sent->garbled = !sent->held;
		sent->known = true;
		sent->held = false;
		latches->duty = want->duty;
		latches->due = lc758xx_all_frames(chip, want->duty);
	}

	if (!latches->due) {
		sent->garbled = false;
		latches->due = lc758xx_changed_frames(config, want, latches);
		if (!latches->due)
			return false;
	}

	/* The duty decides the length of the other frames, so it goes first. */
	dd = latches->due & BIT(chip->control_frame) ? chip->control_frame : __ffs(latches->due);
	latches->due &= ~BIT(dd);

	lc758xx_build(config, want, dd, sent->garbled, frame);
	memcpy(latches->frames[dd], frame->data, frame->len);

	return true;
}
