/* SPDX-License-Identifier: GPL-2.0-only */
/* A line of text, and the timing of its scrolling */

#ifndef LC758XX_CORE_LINE_H
#define LC758XX_CORE_LINE_H

#include <linux/ktime.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "glass/cursor.h"

struct lc758xx;

/**
 * struct lc758xx_mirror - a front end that keeps its own copy of a line's text and rate
 * @set_text: a new text is about to be shown, unless this fails
 * @set_step_ms: the rate has been set
 * @get_step_ms: returns the rate, given the last that the line knew
 */
struct lc758xx_mirror {
	int (*set_text)(struct lc758xx_mirror *mirror, const char *text, size_t len);
	void (*set_step_ms)(struct lc758xx_mirror *mirror, unsigned int ms);
	unsigned int (*get_step_ms)(struct lc758xx_mirror *mirror, unsigned int ms);
};

struct lc758xx_line {
	struct lc758xx *lcd;
	struct list_head node;
	struct delayed_work step_work;
	/* What its text can light */
	DECLARE_BITMAP(places, LC758XX_PLACES);

	/* The rest is protected by the display's lock. */
	struct lc758xx_mirror *mirror;
	struct lc758xx_view view;
	/* The longest text that the view has room for, in bytes */
	size_t room;
	/* Nobody has written to the display yet. */
	bool banner;
	/* When the view moves next. */
	ktime_t due;
	unsigned int step_ms;
	/* The rate that @due was worked out from. */
	unsigned int timed_ms;
};

int devm_lc758xx_add_line(struct lc758xx *lcd, const struct lc758xx_glass *glass);
int lc758xx_line_write(struct lc758xx_line *line, const char *buf, size_t count);
ssize_t lc758xx_line_read(struct lc758xx_line *line, char *buf);
int lc758xx_line_draw(struct lc758xx_line *line, const u8 *bitmap);
int lc758xx_lines_replace(struct lc758xx *lcd, const unsigned long *picture,
			  const unsigned long *part);

/* These need the display's lock. */
int lc758xx_line_show(struct lc758xx_line *line, const char *text, size_t len);
unsigned int lc758xx_line_step_ms(struct lc758xx_line *line);
void lc758xx_line_set_step_ms(struct lc758xx_line *line, unsigned int ms);
void lc758xx_lines_paint(struct lc758xx *lcd);
void lc758xx_lines_set_option(struct lc758xx *lcd, enum lc758xx_option option, u8 value);
void lc758xx_lines_settle(struct lc758xx *lcd);
void lc758xx_lines_retime(struct lc758xx *lcd);

#endif
