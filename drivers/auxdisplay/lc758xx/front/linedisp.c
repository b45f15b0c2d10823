// SPDX-License-Identifier: GPL-2.0-only
/*
 * The kernel's linedisp as a front end. It has no calls for what this needs, so
 * this file, and no other, reaches into struct linedisp: to set the message and
 * the rate, to stop a scrolling that goes by bytes, and to free its device.
 */

#include <linux/cleanup.h>
#include <linux/compiler.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/timer.h>

#include "core/display.h"
#include "core/line.h"
#include "front/linedisp.h"
#include "glass/paint.h"
#include "line-display.h"

struct lc758xx_linedisp {
	/* First, as freeing its device frees all this. */
	struct linedisp linedisp;
	struct lc758xx_mirror mirror;
	/* NULL until linedisp's timer has been stopped */
	struct lc758xx_line *line;
};

static_assert(!offsetof(struct lc758xx_linedisp, linedisp.dev));

#define to_front(p, member)	container_of(p, struct lc758xx_linedisp, member)

/* Its readers take no lock, so the message gets room for any text. Only its own file moves it. */
static int lc758xx_linedisp_set_text(struct lc758xx_mirror *mirror, const char *text, size_t len)
{
	struct linedisp *linedisp = &to_front(mirror, mirror)->linedisp;
	char *message = krealloc(linedisp->message, LC758XX_TEXT_MAX + 1, GFP_KERNEL);

	if (!message)
		return -ENOMEM;

	memcpy_and_pad(message, LC758XX_TEXT_MAX + 1, text, len, 0);
	linedisp->message = message;
	linedisp->message_len = len;
	linedisp->scroll_pos = 0;

	return 0;
}

static void lc758xx_linedisp_set_step_ms(struct lc758xx_mirror *mirror, unsigned int ms)
{
	WRITE_ONCE(to_front(mirror, mirror)->linedisp.scroll_rate, msecs_to_jiffies(ms));
}

/* linedisp does not tell of every new rate, and keeps it less exactly than the line does. */
static unsigned int lc758xx_linedisp_get_step_ms(struct lc758xx_mirror *mirror, unsigned int ms)
{
	unsigned int rate = READ_ONCE(to_front(mirror, mirror)->linedisp.scroll_rate);

	return rate == msecs_to_jiffies(ms) ? ms : jiffies_to_msecs(rate);
}

static void lc758xx_linedisp_update(struct linedisp *linedisp)
{
	struct lc758xx_line *line = READ_ONCE(to_front(linedisp, linedisp)->line);
	const char *text;
	size_t len;

	if (!line)
		return;

	guard(mutex)(&line->lcd->lock);

	text = linedisp->message ?: "";
	len = lc758xx_text_trim(&text, linedisp->message_len);

	/* A new rate comes this way too, and is no reason for the banner to go. */
	if (line->banner && len == line->view.text.len && !memcmp(text, line->view.text.bytes, len))
		lc758xx_lines_retime(line->lcd);
	else
		lc758xx_line_show(line, text, len);
}

static int lc758xx_linedisp_seg7(struct linedisp *linedisp)
{
	return LINEDISP_MAP_SEG7;
}

static int lc758xx_linedisp_seg14(struct linedisp *linedisp)
{
	return LINEDISP_MAP_SEG14;
}

static const struct linedisp_ops *lc758xx_linedisp_ops(const struct lc758xx_glass *glass)
{
	static const struct linedisp_ops ops[] = {
		{ .update = lc758xx_linedisp_update },
		{ .update = lc758xx_linedisp_update, .get_map_type = lc758xx_linedisp_seg7 },
		{ .update = lc758xx_linedisp_update, .get_map_type = lc758xx_linedisp_seg14 },
	};

	return &ops[glass->kind == LC758XX_DIGITS ? 1 + glass->large : 0];
}

/*
 * linedisp's release leaves the memory around its device, and one of ours could
 * run after the module has gone. So linedisp's runs now, and the last reference
 * gets the release of a device from device_create(), which is kfree().
 */
static void lc758xx_linedisp_disown(struct device *dev, struct lc758xx *lcd)
{
	dev->type->release(dev);
	dev->release = lcd->files->release;
}

static void lc758xx_linedisp_unregister(void *data)
{
	struct lc758xx_linedisp *front = data;
	struct device *dev = get_device(&front->linedisp.dev);
	struct lc758xx_line *line = front->line;

	linedisp_unregister(&front->linedisp);

	scoped_guard(mutex, &line->lcd->lock) {
		line->mirror = NULL;
		line->view.seg7 = &lc758xx_seg7;
		line->view.seg14 = &lc758xx_seg14;
	}

	lc758xx_linedisp_disown(dev, line->lcd);
	put_device(dev);
}

/* From here on the line draws from linedisp's map, which starts as a copy of its own. */
static int lc758xx_linedisp_join(struct lc758xx_linedisp *front, struct lc758xx_line *line)
{
	struct linedisp_map *map = front->linedisp.map;
	struct lc758xx_view *view = &line->view;

	guard(mutex)(&line->lcd->lock);

	if (map && view->glass.large) {
		map->map.seg14 = *view->seg14;
		view->seg14 = &map->map.seg14;
	} else if (map) {
		map->map.seg7 = *view->seg7;
		view->seg7 = &map->map.seg7;
	}

	lc758xx_linedisp_set_step_ms(&front->mirror, line->step_ms);
	line->mirror = &front->mirror;

	return lc758xx_linedisp_set_text(&front->mirror, view->text.bytes, view->text.len);
}

int devm_lc758xx_add_linedisp(struct lc758xx_line *line)
{
	struct lc758xx_linedisp *front = kzalloc_obj(*front);
	const struct lc758xx_glass *glass = &line->view.glass;
	int ret;

	if (!front)
		return -ENOMEM;

	ret = linedisp_register(&front->linedisp, line->lcd->files, glass->length,
				lc758xx_linedisp_ops(glass));
	if (ret) {
		/* linedisp has put its device, and only this option delays the release. */
		if (IS_ENABLED(CONFIG_DEBUG_KOBJECT_RELEASE) &&
		    front->linedisp.dev.kobj.state_initialized)
			lc758xx_linedisp_disown(&front->linedisp.dev, line->lcd);
		else
			kfree(front);
		return ret;
	}

	timer_shutdown_sync(&front->linedisp.timer);
	front->mirror.set_text = lc758xx_linedisp_set_text;
	front->mirror.set_step_ms = lc758xx_linedisp_set_step_ms;
	front->mirror.get_step_ms = lc758xx_linedisp_get_step_ms;
	WRITE_ONCE(front->line, line);

	ret = devm_add_action_or_reset(line->lcd->dev, lc758xx_linedisp_unregister, front);
	if (ret)
		return ret;

	return lc758xx_linedisp_join(front, line);
}

MODULE_IMPORT_NS("LINEDISP");
