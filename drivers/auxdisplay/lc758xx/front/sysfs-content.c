// SPDX-License-Identifier: GPL-2.0-only
/* The sysfs files that say what is on the glass */

#include <linux/array_size.h>
#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/sysfs.h>

#include "core/display.h"
#include "core/flush.h"
#include "core/line.h"
#include "front/sysfs-parse.h"
#include "front/sysfs.h"

/* Rows that a glyph always reads back with. */
#define LC758XX_GLYPH_ROWS	7

/* Each list is in the order of its enum, and may end early. */
static const char * const lc758xx_options[LC758XX_OPTIONS][4] = {
	[LC758XX_ALIGN] = { "left", "right", "center", "marks" },
	[LC758XX_MODE] = { "loop", "pause", "once" },
	[LC758XX_DIRECTION] = { "forward", "reverse" },
};

struct lc758xx_numbered_attribute {
	struct device_attribute attr;
	unsigned int number;
};

/* A pointer to a new file that knows which line, option or glyph it is for. */
#define LC758XX_NUMBERED(file, kind, n)							\
	(&(&(struct lc758xx_numbered_attribute){					\
		.attr = __ATTR(file, 0644, kind##_show, kind##_store),			\
		.number = (n),								\
	})->attr.attr)

static unsigned int lc758xx_number_of(const struct attribute *attr)
{
	return container_of_const(attr, struct lc758xx_numbered_attribute, attr.attr)->number;
}

static ssize_t text_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return lc758xx_line_read(to_lc758xx(dev)->lines[lc758xx_number_of(&attr->attr)], buf);
}

static ssize_t text_store(struct device *dev, struct device_attribute *attr,
			  const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);

	return lc758xx_line_write(lcd->lines[lc758xx_number_of(&attr->attr)], buf, count) ?:
	       lc758xx_flush(lcd) ?: count;
}

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lc758xx *lcd = to_lc758xx(dev);

	guard(mutex)(&lcd->lock);

	return sysfs_emit(buf, "%u\n", lc758xx_line_step_ms(lcd->lines[0]));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	int ms = lc758xx_parse_period(buf, count, LC758XX_MAX_PERIOD_MS);
	struct lc758xx *lcd = to_lc758xx(dev);

	if (ms < 0)
		return ms;

	guard(mutex)(&lcd->lock);

	for (unsigned int i = 0; i < lcd->num_lines; i++)
		lc758xx_line_set_step_ms(lcd->lines[i], ms);

	return count;
}

static ssize_t option_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	unsigned int option = lc758xx_number_of(&attr->attr);
	struct lc758xx_line *line = to_lc758xx(dev)->lines[0];

	guard(mutex)(&line->lcd->lock);

	return sysfs_emit(buf, "%s\n", lc758xx_options[option][line->view.options[option]]);
}

static ssize_t option_store(struct device *dev, struct device_attribute *attr,
			    const char *buf, size_t count)
{
	unsigned int option = lc758xx_number_of(&attr->attr);
	int value = lc758xx_parse_word(buf, count, lc758xx_options[option],
				       ARRAY_SIZE(lc758xx_options[option]));
	struct lc758xx *lcd = to_lc758xx(dev);

	if (value < 0)
		return value;

	scoped_guard(mutex, &lcd->lock)
		if (value != lcd->lines[0]->view.options[option])
			lc758xx_lines_set_option(lcd, option, value);

	return lc758xx_flush(lcd) ?: count;
}

static ssize_t smooth_scroll_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lc758xx *lcd = to_lc758xx(dev);

	guard(mutex)(&lcd->lock);

	return sysfs_emit(buf, "%u\n", lcd->smooth);
}

static ssize_t smooth_scroll_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	int smooth = lc758xx_parse_switch(buf, count);
	struct lc758xx *lcd = to_lc758xx(dev);

	if (smooth < 0)
		return smooth;

	scoped_guard(mutex, &lcd->lock) {
		bool changed = smooth != lcd->smooth;

		lcd->smooth = smooth;
		if (changed)
			lc758xx_lines_settle(lcd);
	}

	return lc758xx_flush(lcd) ?: count;
}

static unsigned int lc758xx_last_segment(struct lc758xx *lcd, const struct lc758xx_duty *duty)
{
	return duty->pins * lc758xx_segments_per_pin(lcd->config.chip, duty);
}

static ssize_t segments_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	DECLARE_BITMAP(lit, LC758XX_MAX_SEGMENTS + 1) = { };
	struct lc758xx *lcd = to_lc758xx(dev);
	struct lc758xx_state state;

	lc758xx_snapshot(lcd, &state);

	for (unsigned int n = lc758xx_last_segment(lcd, state.duty); n; n--)
		if (test_bit(lc758xx_place(lcd->config.chip, state.duty, n), state.picture))
			__set_bit(n, lit);

	return sysfs_emit(buf, "%*pbl\n", LC758XX_MAX_SEGMENTS + 1, lit);
}

/* From D numbers to their places on the glass */
static void lc758xx_to_places(struct lc758xx *lcd, const struct lc758xx_duty *duty,
			      const unsigned long *numbers, unsigned long *places)
{
	unsigned int n;

	bitmap_zero(places, LC758XX_PLACES);
	for_each_set_bit(n, numbers, lc758xx_last_segment(lcd, duty) + 1) {
		unsigned int place = lc758xx_place(lcd->config.chip, duty, n);

		__assign_bit(place, places, lc758xx_on_glass(&lcd->config, place));
	}
}

static ssize_t segments_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	DECLARE_BITMAP(part, LC758XX_MAX_SEGMENTS + 1) = { };
	DECLARE_BITMAP(lit, LC758XX_MAX_SEGMENTS + 1);
	DECLARE_BITMAP(picture, LC758XX_PLACES);
	DECLARE_BITMAP(places, LC758XX_PLACES);
	struct lc758xx *lcd = to_lc758xx(dev);
	const struct lc758xx_duty *duty;
	int partly;

	scoped_guard(mutex, &lcd->lock)
		duty = lcd->want.duty;

	partly = lc758xx_parse_segments(buf, count, lit, part, lc758xx_last_segment(lcd, duty));
	if (partly < 0)
		return partly;

	lc758xx_to_places(lcd, duty, lit, picture);
	lc758xx_to_places(lcd, duty, part, places);

	return lc758xx_lines_replace(lcd, picture, partly ? places : NULL) ?: count;
}

static ssize_t glyph_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	int len = 0;
	u64 shape;

	scoped_guard(mutex, &lcd->lock)
		shape = lcd->glyphs[lc758xx_number_of(&attr->attr)];

	for (unsigned int y = 0; y < LC758XX_GLYPH_ROWS || shape >> y * LC758XX_SHAPE_WIDTH; y++)
		len += sysfs_emit_at(buf, len, "%s%02x", y ? " " : "", lc758xx_shape_row(shape, y));

	return len + sysfs_emit_at(buf, len, "\n");
}

static ssize_t glyph_store(struct device *dev, struct device_attribute *attr,
			   const char *buf, size_t count)
{
	struct lc758xx *lcd = to_lc758xx(dev);
	u64 shape;
	int ret;

	ret = lc758xx_parse_shape(buf, count, &shape);
	if (ret)
		return ret;

	scoped_guard(mutex, &lcd->lock) {
		lcd->glyphs[lc758xx_number_of(&attr->attr)] = shape;
		lc758xx_lines_paint(lcd);
	}

	return lc758xx_flush(lcd) ?: count;
}

static DEVICE_ATTR_RW(scroll_step_ms);
static DEVICE_ATTR_RW(smooth_scroll);
static DEVICE_ATTR_RW(segments);

#define TEXT(n)		LC758XX_NUMBERED(text##n, text, n)
#define GLYPH(n)	LC758XX_NUMBERED(n, glyph, n##U)

/* The texts come first, so that the index of each is its line. */
static struct attribute *lc758xx_content_attrs[] = {
	LC758XX_NUMBERED(text, text, 0),
	TEXT(1), TEXT(2), TEXT(3), TEXT(4), TEXT(5), TEXT(6), TEXT(7),
	&dev_attr_scroll_step_ms.attr,
	LC758XX_NUMBERED(scroll_mode, option, LC758XX_MODE),
	LC758XX_NUMBERED(scroll_direction, option, LC758XX_DIRECTION),
	LC758XX_NUMBERED(align, option, LC758XX_ALIGN),
	&dev_attr_smooth_scroll.attr,
	&dev_attr_segments.attr,
	NULL
};

static umode_t lc758xx_content_visible(struct kobject *kobj, struct attribute *attr, int n)
{
	struct lc758xx *lcd = to_lc758xx(kobj_to_dev(kobj));
	bool has = true;

	if (n < LC758XX_MAX_LINES)
		has = n < lcd->num_lines;
	else if (attr == &dev_attr_smooth_scroll.attr)
		has = lcd->has_dots && !(lcd->config.chip->flags & LC758XX_TUBE);
	else if (attr != &dev_attr_segments.attr)
		has = lcd->num_lines;

	return has ? attr->mode : 0;
}

const struct attribute_group lc758xx_content_group = {
	.attrs = lc758xx_content_attrs,
	.is_visible = lc758xx_content_visible,
};

static struct attribute *lc758xx_glyphs_attrs[] = {
	GLYPH(0), GLYPH(1), GLYPH(2), GLYPH(3), GLYPH(4), GLYPH(5), GLYPH(6), GLYPH(7),
	GLYPH(8), GLYPH(9), GLYPH(10), GLYPH(11), GLYPH(12), GLYPH(13), GLYPH(14), GLYPH(15),
	NULL
};

static bool lc758xx_glyphs_group_visible(struct kobject *kobj)
{
	return to_lc758xx(kobj_to_dev(kobj))->has_dots;
}

DEFINE_SIMPLE_SYSFS_GROUP_VISIBLE(lc758xx_glyphs);

const struct attribute_group lc758xx_glyphs_group = {
	.name = "glyphs",
	.attrs = lc758xx_glyphs_attrs,
	.is_visible = SYSFS_GROUP_VISIBLE(lc758xx_glyphs),
};
