// SPDX-License-Identifier: GPL-2.0-only
/* The numbering that follows from a chip's row in the table */

#include <kunit/visibility.h>
#include <linux/bits.h>
#include <linux/export.h>

#include "chip/chip.h"

const struct lc758xx_duty *lc758xx_find_duty(const struct lc758xx_chip *chip, unsigned int coms)
{
	for (unsigned int i = 0; coms && i < LC758XX_MAX_DUTIES; i++)
		if (chip->duties[i].coms == coms)
			return &chip->duties[i];

	return NULL;
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_find_duty);

/* Bit n is set if the chip has the duty 1/n. */
unsigned long lc758xx_duties(const struct lc758xx_chip *chip)
{
	unsigned long duties = 0;

	for (unsigned int i = 0; i < LC758XX_MAX_DUTIES && chip->duties[i].coms; i++)
		duties |= BIT(chip->duties[i].coms);

	return duties;
}

unsigned int lc758xx_segments_per_pin(const struct lc758xx_chip *chip,
				      const struct lc758xx_duty *duty)
{
	return lc758xx_has_accessory_row(chip) ? 1 : duty->coms;
}

/* @segment is the datasheet's D or AD number, from 1. */
unsigned int lc758xx_place(const struct lc758xx_chip *chip, const struct lc758xx_duty *duty,
			   unsigned int segment)
{
	unsigned int per_pin = lc758xx_segments_per_pin(chip, duty);
	unsigned int com = (segment - 1) % per_pin;

	if (chip->flags & LC758XX_COMS_DESCEND)
		com = per_pin - 1 - com;

	return LC758XX_PLACE((segment - 1) / per_pin, com);
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_place);

bool lc758xx_on_glass(const struct lc758xx_config *config, unsigned int place)
{
	return place >= LC758XX_PLACE(config->first_pin, 0) &&
	       place < LC758XX_PLACE(config->end_pin, 0) &&
	       place % LC758XX_MAX_COMS < config->end_com;
}

/* CT0 to CT3, then CTC. The chips count downward. */
unsigned int lc758xx_contrast_bits(const struct lc758xx_chip *chip, unsigned int contrast)
{
	if (!chip->contrast || contrast > chip->contrast->max_ct)
		return 0;

	return (chip->contrast->max_ct - contrast) | BIT(4);
}

/* Digits that the chip draws. A higher duty takes pins from the last one. */
unsigned int lc758xx_driven_digits(const struct lc758xx_config *config)
{
	return config->end_pin / config->font_width;
}
