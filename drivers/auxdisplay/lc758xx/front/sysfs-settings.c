// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files that set how the chip drives the glass */

#include <linux/array_size.h>
#include <linux/bitmap.h>
#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include "core/display.h"
#include "core/flush.h"
#include "core/line.h"
#include "core/power.h"
#include "front/sysfs-parse.h"
#include "front/sysfs.h"

static const char * const lc758xx_frame_rates[] = { "normal", "double" };

/* Define @name_show(), which prints @value under the display's lock. */
#define LC758XX_SHOW(name, format, value)						\
static ssize_t name##_show(struct device *dev, struct device_attribute *attr, char *buf)	\
{											\
	struct lc758xx *lcd = to_lc758xx(dev);						\
											\
	guard(mutex)(&lcd->lock);							\
											\
	return sysfs_emit(buf, format "\n", value);					\
}

LC758XX_SHOW(chip, "%s", lcd->config.chip->name)
LC758XX_SHOW(contrast, "%u", lcd->want.contrast)
LC758XX_SHOW(max_contrast, "%u", lcd->config.chip->contrast->max)
LC758XX_SHOW(brightness, "%u", lcd->want.brightness)
LC758XX_SHOW(duty, "1/%u", lcd->want.duty->coms)
LC758XX_SHOW(bias, "1/%u", lcd->want.half_bias ? 2 : 3)
LC758XX_SHOW(frame_rate, "%s", lc758xx_frame_rates[lcd->want.double_rate])
LC758XX_SHOW(ports, "0x%x", lcd->want.ports)
LC758XX_SHOW(power_save, "%u", lcd->want.power_save)
LC758XX_SHOW(blank, "%u", lcd->want.blank)
LC758XX_SHOW(digit_mask, "0x%x", lcd->want.digit_mask)
LC758XX_SHOW(refresh_ms, "%u", lcd->refresh_ms)

static ssize_t max_brightness_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", LC7571X_MAX_BRIGHTNESS);
}

static ssize_t duty_available_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned long duties = lc758xx_duties(to_lc758xx(dev)->config.chip);
	unsigned int coms;
	int len = 0;

	for_each_set_bit(coms, &duties, BITS_PER_LONG)
		len += sysfs_emit_at(buf, len, "%s1/%u", len ? " " : "", coms);

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t contrast_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	int contrast = lc758xx_parse_number(buf, count, lcd->config.chip->contrast->max);
	int ret = contrast < 0 ? contrast : lc758xx_check_contrast(lcd, contrast);

	if (ret)
		return ret;

	scoped_guard(mutex, &lcd->lock)
		lcd->want.contrast = contrast;

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t brightness_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	int brightness = lc758xx_parse_number(buf, count, LC7571X_MAX_BRIGHTNESS);
	struct lc758xx *lcd = to_lc758xx(dev);

	if (brightness < 0)
		return brightness;

	scoped_guard(mutex, &lcd->lock)
		lcd->want.brightness = brightness;

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t duty_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	int coms = lc758xx_parse_fraction(buf, count, lc758xx_duties(lcd->config.chip));

	if (coms < 0)
		return coms;

	scoped_guard(mutex, &lcd->lock) {
		bool changed = coms != lcd->want.duty->coms;

		lcd->want.duty = lc758xx_find_duty(lcd->config.chip, coms);
		if (changed)
			lc758xx_lines_settle(lcd);
	}

	return lc758xx_flush(lcd) ?: count;
}

/* Set a flag of the wanted state to @value, unless that is an error. */
static ssize_t lc758xx_store_flag(struct lc758xx *lcd, bool *flag, int value, size_t count)
{
	if (value < 0)
		return value;

	scoped_guard(mutex, &lcd->lock) {
		*flag = value;
		lc758xx_lines_retime(lcd);
	}

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t bias_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	int bias = lc758xx_parse_fraction(buf, count, BIT(2) | BIT(3));
	struct lc758xx *lcd = to_lc758xx(dev);

	return lc758xx_store_flag(lcd, &lcd->want.half_bias, bias < 0 ? bias : bias == 2, count);
}

static ssize_t frame_rate_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	int rate = lc758xx_parse_word(buf, count, lc758xx_frame_rates,
				      ARRAY_SIZE(lc758xx_frame_rates));
	struct lc758xx *lcd = to_lc758xx(dev);

	return lc758xx_store_flag(lcd, &lcd->want.double_rate, rate, count);
}

static ssize_t power_save_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);

	return lc758xx_store_flag(lcd, &lcd->want.power_save, lc758xx_parse_switch(buf, count),
				  count);
}

static ssize_t blank_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);

	return lc758xx_store_flag(lcd, &lcd->want.blank, lc758xx_parse_switch(buf, count), count);
}

static ssize_t ports_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	int levels = lc758xx_parse_number(buf, count, BIT(lcd->config.ports) - 1);

	if (levels < 0)
		return levels;

	scoped_guard(mutex, &lcd->lock) {
		if ((levels ^ lcd->want.ports) & lcd->ports_held)
			return -EBUSY;

		lcd->want.ports = levels;
	}

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t digit_mask_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	int mask = lc758xx_parse_number(buf, count, BIT(LC75810_DIGITS) - 1);

	if (mask < 0)
		return mask;

	scoped_guard(mutex, &lcd->lock)
		lcd->want.digit_mask = mask;

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t refresh_ms_store(struct device *dev, struct device_attribute *attr,
				const char *buf, size_t count)
{
	int ms = lc758xx_parse_period(buf, count, LC758XX_MAX_PERIOD_MS);
	struct lc758xx *lcd = to_lc758xx(dev);

	if (ms < 0)
		return ms;
	if (ms && ms < LC758XX_MIN_REFRESH_MS)
		return -ERANGE;

	scoped_guard(mutex, &lcd->lock)
		lcd->refresh_ms = ms;
	lc758xx_forget(lcd);

	return lc758xx_flush(lcd) ?: count;
}

static DEVICE_ATTR_RO(chip);
static DEVICE_ATTR_RW(contrast);
static DEVICE_ATTR_RO(max_contrast);
static DEVICE_ATTR_RW(brightness);
static DEVICE_ATTR_RO(max_brightness);
static DEVICE_ATTR_RW(duty);
static DEVICE_ATTR_RO(duty_available);
static DEVICE_ATTR_RW(bias);
static DEVICE_ATTR_RW(frame_rate);
static DEVICE_ATTR_RW(ports);
static DEVICE_ATTR_RW(power_save);
static DEVICE_ATTR_RW(blank);
static DEVICE_ATTR_RW(digit_mask);
static DEVICE_ATTR_RW(refresh_ms);

static struct attribute *lc758xx_settings_attrs[] = {
	&dev_attr_chip.attr,
	&dev_attr_contrast.attr,
	&dev_attr_max_contrast.attr,
	&dev_attr_brightness.attr,
	&dev_attr_max_brightness.attr,
	&dev_attr_duty.attr,
	&dev_attr_duty_available.attr,
	&dev_attr_bias.attr,
	&dev_attr_frame_rate.attr,
	&dev_attr_ports.attr,
	&dev_attr_power_save.attr,
	&dev_attr_blank.attr,
	&dev_attr_digit_mask.attr,
	&dev_attr_refresh_ms.attr,
	NULL
};

static umode_t lc758xx_settings_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	const struct lc758xx_config *config = &to_lc758xx(kobj_to_dev(kobj))->config;
	const struct lc758xx_chip *chip = config->chip;
	bool has = true;

	if (attr == &dev_attr_contrast.attr || attr == &dev_attr_max_contrast.attr)
		has = chip->contrast;
	else if (attr == &dev_attr_brightness.attr || attr == &dev_attr_max_brightness.attr)
		has = chip->flags & LC758XX_TUBE;
	else if (attr == &dev_attr_duty.attr || attr == &dev_attr_duty_available.attr)
		has = !(chip->flags & LC758XX_TUBE);
	else if (attr == &dev_attr_bias.attr)
		has = chip->flags & LC758XX_HAS_BIAS;
	else if (attr == &dev_attr_frame_rate.attr)
		has = chip->flags & LC758XX_HAS_FC;
	else if (attr == &dev_attr_ports.attr)
		has = config->ports;
	else if (attr == &dev_attr_digit_mask.attr)
		has = chip->flags & LC758XX_CHARACTERS;

	return has ? attr->mode : 0;
}

const struct attribute_group lc758xx_settings_group = {
	.attrs = lc758xx_settings_attrs,
	.is_visible = lc758xx_settings_visible,
};
