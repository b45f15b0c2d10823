// SPDX-License-Identifier: GPL-2.0-only
/* A line of text, and the timing of its scrolling */

#include <generated/utsrelease.h>
#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/jiffies.h>
#include <linux/ktime.h>
#include <linux/list.h>
#include <linux/lockdep.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/slab.h>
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

/* Protects the list of all displays' lines. Taken after a display's lock. */
static DEFINE_MUTEX(lc758xx_lines_lock);
static LIST_HEAD(lc758xx_all_lines);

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

/* The text, or else @bitmap. It is painted aside, so that interrupts are off only for a copy. */
static void lc758xx_line_paint(struct lc758xx_line *line, const u8 *bitmap)
{
	struct lc758xx_state *want = &line->lcd->want;
	struct lc758xx_state painted = { };

	lockdep_assert_held(&line->lcd->lock);

	if (bitmap)
		lc758xx_paint_bitmap(&line->view.glass, bitmap, &painted);
	else
		lc758xx_view_paint(&line->view, &painted);

	memcpy(want->cells, painted.cells, sizeof(want->cells));
	want->position = painted.position;

	guard(spinlock_irqsave)(&line->lcd->picture_lock);

	bitmap_replace(want->picture, want->picture, painted.picture, line->places, LC758XX_PLACES);
}

/* The room only grows, so that a display in use allocates nothing. */
static int lc758xx_line_make_room(struct lc758xx_line *line, size_t len)
{
	u16 *chars;

	if (len <= line->room)
		return 0;

	chars = krealloc_array(line->view.text.chars, LC758XX_TEXT_ROOM(len), sizeof(*chars),
			       GFP_KERNEL);
	if (!chars)
		return -ENOMEM;

	line->view.text.chars = chars;
	line->room = len;

	return 0;
}

static void lc758xx_line_set(struct lc758xx_line *line, const char *text, size_t len)
{
	struct lc758xx_view *view = &line->view;
	bool changed = lc758xx_text_set(&view->text, text, len, view->glass.kind);

	if (changed)
		lc758xx_view_rewind(view, line->lcd->want.duty);

	lc758xx_line_paint(line, NULL);
	lc758xx_line_retime(line, changed);
}

static int lc758xx_line_mirror(struct lc758xx_line *line, const char *text, size_t len)
{
	return line->mirror ? line->mirror->set_text(line->mirror, text, len) : 0;
}

/* Chips on one CE are one faceplate. The others drop their banners at a step, which comes now. */
static void lc758xx_set_in_use(struct lc758xx *lcd)
{
	struct lc758xx_line *line;

	guard(mutex)(&lc758xx_lines_lock);

	WRITE_ONCE(lcd->ccb->in_use, true);
	list_for_each_entry(line, &lc758xx_all_lines, node)
		if (line->lcd->ccb == lcd->ccb && line->lcd != lcd)
			mod_delayed_work(lc758xx_wq, &line->step_work, 0);
}

static void lc758xx_drop_banners(struct lc758xx *lcd)
{
	if (!READ_ONCE(lcd->ccb->in_use))
		lc758xx_set_in_use(lcd);

	for (unsigned int i = 0; i < lcd->num_lines; i++) {
		struct lc758xx_line *line = lcd->lines[i];

		if (line->banner && !lc758xx_line_mirror(line, "", 0)) {
			line->banner = false;
			lc758xx_line_set(line, "", 0);
		}
	}
}

static void lc758xx_line_step(struct work_struct *work)
{
	struct lc758xx_line *line = container_of(work, struct lc758xx_line, step_work.work);
	struct lc758xx *lcd = line->lcd;

	scoped_guard(mutex, &lcd->lock) {
		struct lc758xx_view *view = &line->view;

		if (line->banner && READ_ONCE(lcd->ccb->in_use)) {
			lc758xx_drop_banners(lcd);
		} else if (delayed_work_pending(&line->step_work) || lc758xx_view_is_still(view)) {
			/* A writer came first, and has set a new time or stopped the text. */
			return;
		} else if (lc758xx_line_pace(line)) {
			lc758xx_view_move(view, lcd->want.duty, lcd->smooth);
			lc758xx_line_paint(line, NULL);
		}
		lc758xx_line_time(line, line->due);
	}

	lc758xx_flush_quietly(lcd);
}

/* A text that the mirror has already. Does not wait for the chip. */
int lc758xx_line_show(struct lc758xx_line *line, const char *text, size_t len)
{
	int ret = lc758xx_line_make_room(line, umin(len, LC758XX_TEXT_MAX));

	if (ret)
		return ret;

	line->banner = false;
	lc758xx_drop_banners(line->lcd);
	lc758xx_line_set(line, text, len);
	lc758xx_kick(line->lcd);

	return 0;
}

/* With room made first, a failure leaves the line and its mirror alike. */
static int lc758xx_line_put(struct lc758xx_line *line, const char *text, size_t len)
{
	int ret;

	ret = lc758xx_line_make_room(line, len);
	if (ret)
		return ret;

	return lc758xx_line_mirror(line, text, len) ?: lc758xx_line_show(line, text, len);
}

/* A line with no text leaves its places to other writers. */
void lc758xx_lines_paint(struct lc758xx *lcd)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++)
		if (lcd->lines[i]->view.text.len)
			lc758xx_line_paint(lcd->lines[i], NULL);
}

/* Another way to move starts the texts again. */
void lc758xx_lines_set_option(struct lc758xx *lcd, enum lc758xx_option option, u8 value)
{
	for (unsigned int i = 0; i < lcd->num_lines; i++) {
		lcd->lines[i]->view.options[option] = value;
		if (option != LC758XX_ALIGN)
			lc758xx_view_rewind(&lcd->lines[i]->view, lcd->want.duty);
	}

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

	if (lc758xx_text_is_utf16(buf, count)) {
		dev_warn_ratelimited(line->lcd->dev, "the text is UTF-16: write it as UTF-8\n");
		return -EINVAL;
	}

	len = lc758xx_text_chomp(&buf, count);
	if (len > LC758XX_TEXT_MAX)
		return -EINVAL;

	guard(mutex)(&line->lcd->lock);

	return lc758xx_line_put(line, buf, len);
}

ssize_t lc758xx_line_read(struct lc758xx_line *line, char *buf)
{
	const struct lc758xx_text *text = &line->view.text;

	guard(mutex)(&line->lcd->lock);

	return sysfs_emit(buf, "%.*s\n", text->len, text->bytes);
}

/* Replace the text with a bitmap. */
int lc758xx_line_draw(struct lc758xx_line *line, const u8 *bitmap)
{
	struct lc758xx *lcd = line->lcd;

	scoped_guard(mutex, &lcd->lock) {
		lc758xx_line_put(line, "", 0);
		lc758xx_line_paint(line, bitmap);
	}

	return lc758xx_flush(lcd);
}

/* Replace @part of the picture, and the text of each line that is in it. NULL is everything. */
int lc758xx_lines_replace(struct lc758xx *lcd, const unsigned long *picture,
			  const unsigned long *part)
{
	unsigned long *want = lcd->want.picture;

	scoped_guard(mutex, &lcd->lock) {
		for (unsigned int i = 0; i < lcd->num_lines; i++) {
			struct lc758xx_line *line = lcd->lines[i];

			/* A line with no text keeps its picture outside the part. */
			if (!part || (line->view.text.len &&
				      bitmap_intersects(line->places, part, LC758XX_PLACES)))
				lc758xx_line_put(line, "", 0);
		}

		guard(spinlock_irqsave)(&lcd->picture_lock);

		if (part)
			bitmap_replace(want, want, picture, part, LC758XX_PLACES);
		else
			bitmap_copy(want, picture, LC758XX_PLACES);
	}

	return lc758xx_flush(lcd);
}

static void lc758xx_line_remove(void *data)
{
	struct lc758xx_line *line = data;

	/* The last line goes first, while the steps of the others can still reach it. */
	scoped_guard(mutex, &line->lcd->lock)
		line->lcd->num_lines--;

	scoped_guard(mutex, &lc758xx_lines_lock)
		list_del(&line->node);

	disable_delayed_work_sync(&line->step_work);
	kfree(line->view.text.chars);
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
	INIT_DELAYED_WORK(&line->step_work, lc758xx_line_step);

	if (glass->kind == LC758XX_DIGITS)
		lc758xx_digit_places(glass, line->places);
	else if (glass->kind == LC758XX_MATRIX)
		lc758xx_matrix_places(glass, line->places);

	ret = lc758xx_line_make_room(line, strlen(LC758XX_BANNER));
	if (ret)
		return ret;

	scoped_guard(mutex, &lcd->lock) {
		lcd->lines[lcd->num_lines++] = line;
		lcd->has_dots |= glass->kind != LC758XX_DIGITS;
		line->banner = true;
		lc758xx_line_set(line, LC758XX_BANNER, strlen(LC758XX_BANNER));
	}

	scoped_guard(mutex, &lc758xx_lines_lock)
		list_add(&line->node, &lc758xx_all_lines);

	return devm_add_action_or_reset(lcd->dev, lc758xx_line_remove, line);
}
