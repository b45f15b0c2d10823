// SPDX-License-Identifier: GPL-2.0-only
/* A stand-in for front/linedisp.c, as distributions do not build linedisp: the same files */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/idr.h>
#include <linux/sprintf.h>
#include <linux/string.h>
#include <linux/sysfs.h>

#include "core/display.h"
#include "core/flush.h"
#include "core/line.h"
#include "front/linedisp.h"
#include "front/sysfs-parse.h"
#include "glass/paint.h"

enum { STANDIN_MESSAGE, STANDIN_NUM_CHARS, STANDIN_STEP, STANDIN_MAP, STANDIN_FILES };

struct standin {
	struct lc758xx_line *line;
	int id;
	char name[sizeof("linedisp.2147483647")];
	struct device_attribute files[STANDIN_FILES];
	struct attribute *attrs[STANDIN_FILES + 1];
	struct attribute_group group;
	size_t map_size;
	/* Protected by the display's lock */
	union {
		struct seg7_conversion_map seg7;
		struct seg14_conversion_map seg14;
	} map;
};

#define to_standin(attr, file)	container_of(attr, struct standin, files[file])

static DEFINE_IDA(standin_ids);

static ssize_t message_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return lc758xx_line_read(to_standin(attr, STANDIN_MESSAGE)->line, buf);
}

static ssize_t message_store(struct device *dev, struct device_attribute *attr,
			     const char *buf, size_t count)
{
	return lc758xx_line_write(to_standin(attr, STANDIN_MESSAGE)->line, buf, count) ?: count;
}

static ssize_t num_chars_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct lc758xx_line *line = to_standin(attr, STANDIN_NUM_CHARS)->line;

	return sysfs_emit(buf, "%u\n", line->view.glass.length);
}

static ssize_t scroll_step_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	guard(mutex)(&to_lc758xx(dev)->lock);

	return sysfs_emit(buf, "%u\n", lc758xx_line_step_ms(to_standin(attr, STANDIN_STEP)->line));
}

static ssize_t scroll_step_ms_store(struct device *dev, struct device_attribute *attr,
				    const char *buf, size_t count)
{
	int ms = lc758xx_parse_period(buf, count, LC758XX_MAX_PERIOD_MS);

	if (ms < 0)
		return ms;

	guard(mutex)(&to_lc758xx(dev)->lock);
	lc758xx_line_set_step_ms(to_standin(attr, STANDIN_STEP)->line, ms);

	return count;
}

static ssize_t map_seg7_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct standin *standin = to_standin(attr, STANDIN_MAP);

	guard(mutex)(&to_lc758xx(dev)->lock);
	memcpy(buf, &standin->map, standin->map_size);

	return standin->map_size;
}

static ssize_t map_seg7_store(struct device *dev, struct device_attribute *attr,
			      const char *buf, size_t count)
{
	struct standin *standin = to_standin(attr, STANDIN_MAP);
	struct lc758xx *lcd = to_lc758xx(dev);

	if (count != standin->map_size)
		return -EINVAL;

	guard(mutex)(&lcd->lock);

	memcpy(&standin->map, buf, count);
	lc758xx_lines_paint(lcd);
	lc758xx_kick(lcd);

	return count;
}

static const struct device_attribute standin_files[STANDIN_FILES] = {
	[STANDIN_MESSAGE] = __ATTR_RW(message),
	[STANDIN_NUM_CHARS] = __ATTR_RO(num_chars),
	[STANDIN_STEP] = __ATTR_RW(scroll_step_ms),
	[STANDIN_MAP] = __ATTR_RW(map_seg7),
};

/* From here on the line draws from the map that users can load. */
static void standin_lend_map(struct standin *standin, struct lc758xx_view *view)
{
	guard(mutex)(&standin->line->lcd->lock);

	if (view->glass.kind != LC758XX_DIGITS) {
		standin->attrs[STANDIN_MAP] = NULL;
	} else if (view->glass.large) {
		standin->files[STANDIN_MAP].attr.name = "map_seg14";
		standin->map_size = sizeof(standin->map.seg14);
		standin->map.seg14 = *view->seg14;
		view->seg14 = &standin->map.seg14;
	} else {
		standin->map_size = sizeof(standin->map.seg7);
		standin->map.seg7 = *view->seg7;
		view->seg7 = &standin->map.seg7;
	}
}

static void standin_forget(struct standin *standin)
{
	struct lc758xx_line *line = standin->line;

	ida_free(&standin_ids, standin->id);

	guard(mutex)(&line->lcd->lock);

	line->view.seg7 = &lc758xx_seg7;
	line->view.seg14 = &lc758xx_seg14;
}

static void standin_remove(void *data)
{
	struct standin *standin = data;

	device_remove_group(standin->line->lcd->files, &standin->group);
	standin_forget(standin);
}

int devm_lc758xx_add_linedisp(struct lc758xx_line *line)
{
	struct standin *standin = devm_kzalloc(line->lcd->dev, sizeof(*standin), GFP_KERNEL);
	int ret;

	if (!standin)
		return -ENOMEM;

	standin->id = ida_alloc(&standin_ids, GFP_KERNEL);
	if (standin->id < 0)
		return standin->id;

	snprintf(standin->name, sizeof(standin->name), "linedisp.%d", standin->id);
	standin->line = line;
	standin->group.name = standin->name;
	standin->group.attrs = standin->attrs;
	for (unsigned int i = 0; i < STANDIN_FILES; i++) {
		standin->files[i] = standin_files[i];
		standin->attrs[i] = &standin->files[i].attr;
		sysfs_attr_init(standin->attrs[i]);
	}
	standin_lend_map(standin, &line->view);

	ret = device_add_group(line->lcd->files, &standin->group);
	if (ret) {
		standin_forget(standin);
		return ret;
	}

	return devm_add_action_or_reset(line->lcd->dev, standin_remove, standin);
}
