// SPDX-License-Identifier: GPL-2.0-only
/* The supplies, INH and RES, and the order in which they move */

#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>
#include <linux/time64.h>
#include <linux/units.h>

#include "core/display.h"
#include "core/power.h"
#include "firmware-property.h"

#define LC758XX_RES_PULSE_NS	(2 * NSEC_PER_USEC)
#define LC758XX_INH_DELAY_NS	(10 * NSEC_PER_USEC + CCB_INTERVAL_NS)

static const char * const lc758xx_supply_names[LC758XX_SUPPLIES] = {
	[LC758XX_VDD] = "vdd",
	[LC758XX_VLCD] = "vlcd",
};

/* The lowest contrast that is in spec at the present VLCD. */
static unsigned int lc758xx_min_contrast(struct lc758xx *lcd, int *mv)
{
	const struct lc758xx_contrast *circuit = lcd->config.chip->contrast;
	struct regulator *vlcd = lcd->supplies[LC758XX_VLCD];
	unsigned int min = 0;

	*mv = vlcd ? regulator_get_voltage(vlcd) / (int)MILLI : 0;
	if (!circuit || *mv <= 0)
		return 0;
	if (*mv < circuit->vlcd_mv)
		return circuit->max;

	while (min < circuit->max &&
	       *mv * (circuit->percent + circuit->step * min) < circuit->vlcd0_mv * 100)
		min++;

	return min;
}

int lc758xx_check_contrast(struct lc758xx *lcd, unsigned int contrast)
{
	unsigned int min, max = lcd->config.chip->contrast->max;
	int mv;

	min = lc758xx_min_contrast(lcd, &mv);
	if (contrast < min) {
		dev_warn_ratelimited(lcd->dev,
				     "contrast %u is not in %u-%u with VLCD at %d mV\n", contrast,
				     min, max, mv);
		return -ERANGE;
	}

	return 0;
}

int lc758xx_get_power(struct lc758xx *lcd)
{
	const struct lc758xx_chip *chip = lcd->config.chip;
	const char *pin = chip->flags & LC758XX_HAS_RES ? "reset" : "inh";
	struct device *dev = lcd->dev;
	unsigned int min;
	int mv;

	lcd->hold = devm_gpiod_get_optional(dev, pin, GPIOD_OUT_HIGH);
	if (IS_ERR(lcd->hold))
		return dev_err_probe(dev, PTR_ERR(lcd->hold), "cannot get %s-gpios\n", pin);

	for (unsigned int i = 0; i < LC758XX_SUPPLIES; i++) {
		const char *name = lc758xx_supply_names[i];
		struct regulator *supply = devm_regulator_get_optional(dev, name);

		if (!IS_ERR(supply))
			lcd->supplies[i] = supply;
		else if (PTR_ERR(supply) != -ENODEV)
			return dev_err_probe(dev, PTR_ERR(supply), "cannot get %s-supply\n", name);
	}

	min = lc758xx_min_contrast(lcd, &mv);
	if (lcd->want.contrast < min)
		return lc758xx_refuse(dev, dev_fwnode(dev), "onnn,contrast",
				      "%u is not in %u-%u with VLCD at %d mV", lcd->want.contrast,
				      min, chip->contrast->max, mv);

	return 0;
}

static void lc758xx_cut(struct lc758xx *lcd, unsigned int supplies)
{
	gpiod_set_value_cansleep(lcd->hold, 1);

	while (supplies--)
		if (lcd->supplies[supplies])
			regulator_disable(lcd->supplies[supplies]);

	lcd->powered = false;
}

void lc758xx_power_off(struct lc758xx *lcd)
{
	lc758xx_cut(lcd, LC758XX_SUPPLIES);
}

/* A chip listens while INH is low, so that waits for the first picture. RES cannot. */
int lc758xx_power_on(struct lc758xx *lcd)
{
	u16 flags = lcd->config.chip->flags;
	int ret;

	if (lcd->powered)
		return 0;

	for (unsigned int i = 0; i < LC758XX_SUPPLIES; i++) {
		ret = lcd->supplies[i] ? regulator_enable(lcd->supplies[i]) : 0;
		if (ret) {
			dev_err_ratelimited(lcd->dev, "cannot switch on %s-supply: %pe\n",
					    lc758xx_supply_names[i], ERR_PTR(ret));
			lc758xx_cut(lcd, i);
			return ret;
		}
	}

	lcd->powered = true;
	lcd->inhibited = lcd->hold && flags & LC758XX_HAS_INH;
	/* Only the chips that draw characters are known to stay dark when RES has risen. */
	lcd->sent = (struct lc758xx_sent){
		.garbled = true,
		.held = lcd->hold && flags & (LC758XX_HAS_INH | LC758XX_CHARACTERS),
	};
	if (!lcd->hold || lcd->inhibited)
		return 0;

	lc758xx_ccb_wait(LC758XX_RES_PULSE_NS);
	ret = gpiod_set_value_cansleep(lcd->hold, 0);
	/* Reset stops the oscillator. */
	lc758xx_ccb_wait(LC75810_START_US * NSEC_PER_USEC);
	if (ret)
		lc758xx_power_off(lcd);

	return ret;
}

int lc758xx_release_inh(struct lc758xx *lcd)
{
	int ret;

	if (!lcd->inhibited)
		return 0;

	lc758xx_ccb_wait(LC758XX_INH_DELAY_NS);
	ret = gpiod_set_value_cansleep(lcd->hold, 0);
	lcd->inhibited = ret;

	return ret;
}
