// SPDX-License-Identifier: GPL-2.0-only
/* A line of text, and the timing of its scrolling */

#include <generated/utsrelease.h>
#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/sysfs.h>
#include <linux/workqueue.h>

#include "core/display.h"
#include "core/flush.h"
#include "core/line.h"
#include "glass/paint.h"
#include "glass/view.h"

#define LC758XX_DEFAULT_STEP_MS	500

/* What every line display starts with */
#ifdef CONFIG_PANEL_BOOT_MESSAGE
#define LC758XX_BANNER		CONFIG_PANEL_BOOT_MESSAGE
#else
#define LC758XX_BANNER		"Linux " UTS_RELEASE "       "
#endif

unsigned int lc758xx_line_step_ms(struct lc758xx_line *line)
{
	lockdep_assert_held(&line->lcd->lock);

	if (line->mirror)
		line->step_ms = line->mirror->get_step_ms(line->mirror, line->step_ms);

	return line->step_ms;
}

static unsigned int lc758xx_line_pace(struct lc758xx_line *line)
{
	return line->lcd->want.power_save ? 0 : lc758xx_line_step_ms(line);
}

/* Time the next move from @since. A late one does not slow the text down. */
static void lc758xx_line_time(struct lc758xx_line *line, ktime_t since)
{
	struct lc758xx *lcd = line->lcd;
	ktime_t now = ktime_get();
	u64 dwell;

	line->timed_ms = lc758xx_line_pace(line);
	dwell = lc758xx_view_dwell(&line->view, lcd->want.duty, lcd->smooth,
				   (u64)line->timed_ms * NSEC_PER_MSEC);
	if (!dwell) {
		cancel_delayed_work(&line->step_work);
		return;
	}

	line->due = max_t(ktime_t, ktime_add_ns(since, dwell), now);
	mod_delayed_work(lc758xx_wq, &line->step_work,
			 max(nsecs_to_jiffies(ktime_sub(line->due, now)), 1UL));
}

static void lc758xx_line_retime(struct lc758xx_line *line, bool moved)
{
	if (moved || line->timed_ms != lc758xx_line_pace(line))
		lc758xx_line_time(line, ktime_get());
}

static void lc758xx_line_step(struct work_struct *work)
{
	struct lc758xx_line *line = container_of(work, struct lc758xx_line, step_work.work);
	struct lc758xx *lcd = line->lcd;

	scoped_guard(spinlock_irqsave, &lcd->lock) {
		struct lc758xx_view *view = &line->view;

		/* A writer came first, and has set a new time or stopped the text. */
		if (delayed_work_pending(&line->step_work) || lc758xx_view_is_still(view))
			return;

		if (lc758xx_line_pace(line)) {
			lc758xx_view_move(view, lcd->want.duty, lcd->smooth);
			lc758xx_view_paint(view, &lcd->want);
		}
		lc758xx_line_time(line, line->due);
	}

	lc758xx_flush_quietly(lcd);
}

void lc758xx_line_show(struct lc758xx_line *line, const char *text, size_t len)
{
	struct lc758xx *lcd = line->lcd;
	bool changed;

	lockdep_assert_held(&lcd->lock);

	changed = lc758xx_text_set(&line->view.text, text, len);
	if (changed)
		lc758xx_view_rewind(&line->view, lcd->want.duty);

	lc758xx_view_paint(&line->view, &lcd->want);
	lc758xx_line_retime(line, changed);
	lc758xx_kick(lcd);
}

/* A line with no text leaves its places to other writers. */
void lc758xx_lines_paint(struct lc758xx *lcd)
{
	lockdep_assert_held(&lcd->lock);

	for (unsigned int i = 0; i < lcd->num_lines; i++)
		if (lcd->lines[i]->view.text.len)
			lc758xx_view_paint(&lcd->lines[i]->view, &lcd->want);
}

void lc758xx_lines_set_mode(struct lc758xx *lcd, enum lc758xx_scroll_mode mode)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++) {
		lcd->lines[i]->view.mode = mode;
		lc758xx_view_rewind(&lcd->lines[i]->view, lcd->want.duty);
	}

	lc758xx_lines_settle(lcd);
}

void lc758xx_lines_set_align(struct lc758xx *lcd, enum lc758xx_align align)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++)
		lcd->lines[i]->view.align = align;

	lc758xx_lines_settle(lcd);
}

/* After a change of the duty, or of how texts stand or move. */
void lc758xx_lines_settle(struct lc758xx *lcd)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++) {
		lc758xx_view_settle(&lcd->lines[i]->view, lcd->want.duty);
		lc758xx_line_retime(lcd->lines[i], true);
	}

	lc758xx_lines_paint(lcd);
}

/* After a change that may stop or start the scrolling. */
void lc758xx_lines_retime(struct lc758xx *lcd)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++)
		lc758xx_line_retime(lcd->lines[i], false);
}

void lc758xx_line_set_step_ms(struct lc758xx_line *line, unsigned int ms)
{
	line->step_ms = ms;
	if (line->mirror)
		line->mirror->set_step_ms(line->mirror, ms);

	lc758xx_line_retime(line, false);
}

/* Does not wait for the chip. */
int lc758xx_line_write(struct lc758xx_line *line, const char *buf, size_t count)
{
	size_t len;
	int ret;

	if (lc758xx_text_is_utf16(buf, count)) {
		dev_warn_ratelimited(line->lcd->dev, "the text is UTF-16: write it as UTF-8\n");
		return -EINVAL;
	}

	len = lc758xx_text_chomp(&buf, count);
	if (len > LC758XX_TEXT_MAX)
		return -EINVAL;

	guard(mutex)(&line->write_lock);

	ret = line->mirror ? line->mirror->set_text(line->mirror, buf, len) : 0;
	if (ret)
		return ret;

	guard(spinlock_irqsave)(&line->lcd->lock);
	lc758xx_line_show(line, buf, len);

	return 0;
}

ssize_t lc758xx_line_read(struct lc758xx_line *line, char *buf)
{
	const struct lc758xx_text *text = &line->view.text;

	guard(spinlock_irqsave)(&line->lcd->lock);

	return sysfs_emit(buf, "%.*s\n", text->len, text->bytes);
}

/* Replace the text with a bitmap. */
int lc758xx_line_draw(struct lc758xx_line *line, const u8 *bitmap)
{
	struct lc758xx *lcd = line->lcd;

	/* Clearing the text blanks the line, which is not for the flusher to see. */
	scoped_guard(mutex, &lcd->bus_lock) {
		lc758xx_line_write(line, "", 0);
		scoped_guard(spinlock_irqsave, &lcd->lock)
			lc758xx_paint_bitmap(&line->view.glass, bitmap, &lcd->want);
	}

	return lc758xx_flush(lcd);
}

/* Replace every text, and all else on the glass, with a picture. */
int lc758xx_lines_replace(struct lc758xx *lcd, const unsigned long *picture)
{
	scoped_guard(mutex, &lcd->bus_lock) {
		for (unsigned int i = 0; i < lcd->num_lines; i++)
			lc758xx_line_write(lcd->lines[i], "", 0);
		scoped_guard(spinlock_irqsave, &lcd->lock)
			bitmap_copy(lcd->want.picture, picture, LC758XX_PLACES);
	}

	return lc758xx_flush(lcd);
}

static void lc758xx_line_end_steps(void *data)
{
	struct lc758xx_line *line = data;

	disable_delayed_work_sync(&line->step_work);
}

int devm_lc758xx_add_line(struct lc758xx *lcd, const struct lc758xx_glass *glass)
{
	struct lc758xx_line *line = devm_kzalloc(lcd->dev, sizeof(*line), GFP_KERNEL);
	int ret;

	if (!line)
		return -ENOMEM;

	line->lcd = lcd;
	line->view.glass = *glass;
	line->view.seg7 = &lc758xx_seg7;
	line->view.seg14 = &lc758xx_seg14;
	line->view.glyphs = lcd->glyphs;
	lc758xx_view_rewind(&line->view, lcd->want.duty);
	line->step_ms = LC758XX_DEFAULT_STEP_MS;
	mutex_init(&line->write_lock);
	INIT_DELAYED_WORK(&line->step_work, lc758xx_line_step);

	lcd->lines[lcd->num_lines++] = line;
	lcd->has_dots |= glass->kind != LC758XX_DIGITS;

	ret = devm_add_action_or_reset(lcd->dev, lc758xx_line_end_steps, line);
	if (ret)
		return ret;

	return lc758xx_line_write(line, LC758XX_BANNER, strlen(LC758XX_BANNER));
}
