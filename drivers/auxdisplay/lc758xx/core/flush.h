/* SPDX-License-Identifier: GPL-2.0-only */
/* Getting the wanted state to the chip */

#ifndef LC758XX_CORE_FLUSH_H
#define LC758XX_CORE_FLUSH_H

#include <linux/types.h>

struct lc758xx;
struct lc758xx_state;
struct workqueue_struct;

/* Frozen during suspend, and not tied to a CPU. */
extern struct workqueue_struct *lc758xx_wq;

int devm_lc758xx_add_flusher(struct lc758xx *lcd);
void lc758xx_snapshot(struct lc758xx *lcd, struct lc758xx_state *state);
int lc758xx_start(struct lc758xx *lcd);
void lc758xx_stop(struct lc758xx *lcd, bool keep_power);
int lc758xx_flush(struct lc758xx *lcd);
void lc758xx_flush_quietly(struct lc758xx *lcd);
void lc758xx_kick(struct lc758xx *lcd);
void lc758xx_forget(struct lc758xx *lcd);

#endif
