/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A display, as its front ends see it. They change the wanted state under the
 * lock, and then flush it, or kick the flusher if they cannot wait.
 */

#ifndef LC758XX_CORE_DISPLAY_H
#define LC758XX_CORE_DISPLAY_H

#include <linux/device.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/spinlock.h>
#include <linux/types.h>
#include <linux/workqueue.h>

#include "chip/sent.h"
#include "chip/state.h"
#include "glass/glass.h"
#include "glass/text.h"

struct gpio_desc;
struct lc758xx_keys;
struct lc758xx_line;
struct regulator;

#define LC758XX_NAME_MAX	31
#define LC758XX_MIN_REFRESH_MS	20
#define LC758XX_MAX_PERIOD_MS	86400000

enum lc758xx_supply {
	LC758XX_VDD,
	LC758XX_VLCD,
	LC758XX_SUPPLIES
};

struct lc758xx {
	/* The device on the bus, and the directory in the class */
	struct device *dev;
	struct device *files;
	char name[LC758XX_NAME_MAX + 1];
	struct list_head named;
	struct lc758xx_config config;
	struct lc758xx_line *lines[LC758XX_MAX_LINES];
	unsigned int num_lines;
	bool has_dots;
	struct lc758xx_keys *keys;
	struct delayed_work flush_work;
	struct delayed_work refresh_work;

	/* Protects want.picture, which LEDs change from any context. Held only to copy bits. */
	spinlock_t picture_lock;

	/* Protects all else of the members below it, and the lines. */
	struct mutex lock;
	struct lc758xx_state want;
	u64 glyphs[LC758XX_GLYPHS];
	unsigned int refresh_ms;
	u16 ports_held;
	bool smooth;

	/* Protects the members below it, and the chip itself. Taken before any other lock. */
	struct mutex bus_lock;
	struct ccb *ccb;
	/* INH or RES */
	struct gpio_desc *hold;
	struct regulator *supplies[LC758XX_SUPPLIES];
	struct lc758xx_sent sent;
	/* The present wait between retries, or 0 while the bus works. */
	unsigned int retry_ms;
	bool powered;
	bool inhibited;
	bool running;
};

/* From either of its devices */
static inline struct lc758xx *to_lc758xx(const struct device *dev)
{
	return dev_get_drvdata(dev);
}

#endif
