// SPDX-License-Identifier: GPL-2.0-only
/* Reading the chip's own properties from firmware: its set-up and its first state */

#include <linux/array_size.h>
#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/property.h>

#include "core/display.h"
#include "core/firmware.h"
#include "firmware-property.h"

#define LC758XX_MIN_KEY_ROWS	4
#define LC758XX_MAX_KEY_ROWS	6
#define LC758XX_OWN_PORT_COUNT	4

static int lc758xx_refuse_foreign(struct device *dev, const struct lc758xx_chip *chip)
{
	const struct {
		const char *name;
		bool allowed;
	} properties[] = {
		{ "autorepeat", chip->key_address },
		{ "do-gpios", chip->key_address },
		{ "inh-gpios", chip->flags & LC758XX_HAS_INH },
		{ "linux,keycodes", chip->key_address },
		{ "onnn,bias", chip->flags & LC758XX_HAS_BIAS },
		{ "onnn,contrast", chip->contrast },
		{ "onnn,custom-rom", lc758xx_has_accessory_row(chip) },
		{ "onnn,digits", chip->flags & LC758XX_CHARACTERS },
		{ "onnn,double-frame-rate", chip->flags & LC758XX_HAS_FC },
		{ "onnn,duty", !(chip->flags & LC758XX_TUBE) },
		{ "onnn,font-width", lc758xx_has_accessory_row(chip) },
		{ "onnn,framebuffer", lc758xx_has_accessory_row(chip) },
		{ "onnn,grid1-left", chip->flags & LC758XX_TUBE },
		{ "onnn,key-rows", chip->flags & LC758XX_KEY_PINS },
		{ "reset-gpios", chip->flags & LC758XX_HAS_RES },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(properties); i++)
		if (!properties[i].allowed && device_property_present(dev, properties[i].name))
			return lc758xx_refuse(dev, dev_fwnode(dev), properties[i].name,
					      "is not allowed on the node of an %s", chip->name);

	return 0;
}

static int lc758xx_read_state(struct device *dev, const struct lc758xx_chip *chip,
			      struct lc758xx_state *state)
{
	u32 max_contrast = chip->contrast ? chip->contrast->max : 0;
	u32 coms = chip->duties[0].coms, bias = 3, contrast = max_contrast;
	const struct fwnode_handle *node = dev_fwnode(dev);
	int ret;

	ret = lc758xx_read_choice(dev, node, "onnn,duty", lc758xx_duties(chip), &coms);
	if (ret)
		return ret;

	ret = lc758xx_read_range(dev, node, "onnn,bias", 2, 3, &bias);
	if (ret)
		return ret;

	ret = lc758xx_read_range(dev, node, "onnn,contrast", 0, max_contrast, &contrast);
	if (ret)
		return ret;

	state->duty = lc758xx_find_duty(chip, coms);
	state->half_bias = bias == 2;
	state->contrast = contrast;
	state->double_rate = device_property_read_bool(dev, "onnn,double-frame-rate");

	return 0;
}

/* Ports take S pins from the first on, and key rows beyond four from the last back. */
static int lc758xx_read_pins(struct device *dev, struct lc758xx_config *config)
{
	const struct lc758xx_chip *chip = config->chip;
	bool own_ports = chip->flags & LC758XX_OWN_PORTS;
	u32 ports = own_ports ? LC758XX_OWN_PORT_COUNT : 0;
	u32 rows = LC758XX_MAX_KEY_ROWS;
	int ret;

	ret = lc758xx_read_choice(dev, dev_fwnode(dev), "ngpios", chip->port_counts, &ports);
	if (ret)
		return ret;

	ret = lc758xx_read_range(dev, dev_fwnode(dev), "onnn,key-rows", LC758XX_MIN_KEY_ROWS,
				 LC758XX_MAX_KEY_ROWS, &rows);
	if (ret)
		return ret;

	config->ports = ports;
	config->first_pin = own_ports ? 0 : ports;
	config->end_pin = LC758XX_MAX_PINS;
	config->end_com = LC758XX_MAX_COMS;

	if (chip->flags & LC758XX_KEY_PINS) {
		config->key_pins = rows - LC758XX_MIN_KEY_ROWS;
		config->end_pin = chip->duties[0].pins - config->key_pins;
	}

	return 0;
}

static int lc758xx_read_characters(struct device *dev, struct lc758xx_config *config,
				   struct lc758xx_state *state)
{
	u32 width = LC758XX_SHAPE_WIDTH, digits;
	int ret;

	ret = lc758xx_read_range(dev, dev_fwnode(dev), "onnn,font-width", 5, 6, &width);
	if (ret)
		return ret;

	digits = state->duty->pins / width;
	ret = lc758xx_read_range(dev, dev_fwnode(dev), "onnn,digits", 1, digits, &digits);
	if (ret)
		return ret;

	config->font_width = width;
	config->digits = digits;
	config->end_pin = config->chip->duties[0].pins / width * width;
	config->custom_rom = device_property_read_bool(dev, "onnn,custom-rom");
	state->digit_mask = BIT(lc758xx_driven_digits(config)) - 1;

	return 0;
}

/* The last grids take the pins of extra anodes. */
static int lc758xx_read_tube(struct device *dev, struct lc758xx_config *config,
			     struct lc758xx_state *state)
{
	u32 grids = 0;
	int ret;

	ret = lc758xx_read_range(dev, dev_fwnode(dev), "onnn,digits", 1, LC7571X_GRIDS, &grids);
	if (ret)
		return ret;
	if (!grids)
		return lc758xx_refuse(dev, dev_fwnode(dev), "onnn,digits",
				      "is missing, and must be in 1-%u", LC7571X_GRIDS);

	config->font_width = 1;
	config->digits = grids;
	config->end_pin = grids;
	config->end_com = umin(LC7571X_PINS - grids, LC7571X_ANODES);
	config->grid1_left = device_property_read_bool(dev, "onnn,grid1-left");
	state->digit_mask = BIT(grids) - 1;
	state->brightness = LC7571X_MAX_BRIGHTNESS;

	return 0;
}

static int lc758xx_read_refresh(struct device *dev, u32 *ms)
{
	int ret;

	ret = lc758xx_read_range(dev, dev_fwnode(dev), "onnn,refresh-ms", 0, LC758XX_MAX_PERIOD_MS,
				 ms);
	if (!ret && *ms && *ms < LC758XX_MIN_REFRESH_MS)
		return lc758xx_refuse(dev, dev_fwnode(dev), "onnn,refresh-ms",
				      "%u is not 0, or in %u-%u", *ms, LC758XX_MIN_REFRESH_MS,
				      LC758XX_MAX_PERIOD_MS);

	return ret;
}

int lc758xx_read_config(struct lc758xx *lcd, const struct lc758xx_chip *chip)
{
	struct device *dev = lcd->dev;
	int ret;

	lcd->config.chip = chip;

	ret = lc758xx_refuse_foreign(dev, chip);
	if (ret)
		return ret;

	ret = lc758xx_read_state(dev, chip, &lcd->want);
	if (ret)
		return ret;

	ret = lc758xx_read_pins(dev, &lcd->config);
	if (ret)
		return ret;

	ret = lc758xx_read_refresh(dev, &lcd->refresh_ms);
	if (ret || !(chip->flags & LC758XX_CHARACTERS))
		return ret;

	if (chip->flags & LC758XX_TUBE)
		return lc758xx_read_tube(dev, &lcd->config, &lcd->want);

	return lc758xx_read_characters(dev, &lcd->config, &lcd->want);
}
