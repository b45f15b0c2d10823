// SPDX-License-Identifier: GPL-2.0-only
/*
 * Getting the wanted state to the chip. Only the difference from what was last
 * sent goes out. A start, a retry and a refresh all just forget what that was.
 */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/compiler.h>
#include <linux/err.h>
#include <linux/jiffies.h>
#include <linux/lockdep.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/time64.h>
#include <linux/workqueue.h>

#include "core/display.h"
#include "core/flush.h"
#include "core/power.h"

/* About one frame of the glass. Changes within it are sent as one. */
#define LC758XX_MERGE_MS	10
#define LC758XX_FIRST_RETRY_MS	20
#define LC758XX_LAST_RETRY_MS	2560
#define LC758XX_PICTURE_MS	30

struct workqueue_struct *lc758xx_wq;

void lc758xx_snapshot(struct lc758xx *lcd, struct lc758xx_state *state)
{
	guard(mutex)(&lcd->lock);
	guard(spinlock_irqsave)(&lcd->picture_lock);

	*state = lcd->want;
}

static int lc758xx_send(struct lc758xx *lcd, const struct lc758xx_state *state)
{
	struct ccb_frame frame;

	lockdep_assert_held(&lcd->bus_lock);
	guard(mutex)(&lcd->ccb->lock);

	while (lcd->config.chip->encode(&lcd->config, state, &lcd->sent, &frame)) {
		int ret = lcd->ccb->write(lcd->ccb, &frame);

		if (frame.busy_us)
			lc758xx_ccb_wait(frame.busy_us * NSEC_PER_USEC);
		if (ret) {
			lcd->sent.known = false;
			return ret;
		}
	}

	return 0;
}

/* Returns once the chip has the wanted state. After an error it is tried until it has. */
int lc758xx_flush(struct lc758xx *lcd)
{
	struct lc758xx_state state;
	unsigned int retry_ms = 0;
	int ret;

	guard(mutex)(&lcd->bus_lock);

	if (!lcd->running)
		return 0;

	cancel_delayed_work(&lcd->flush_work);
	lc758xx_snapshot(lcd, &state);

	ret = lc758xx_power_on(lcd) ?: lc758xx_send(lcd, &state) ?: lc758xx_release_inh(lcd);
	if (ret) {
		dev_err_ratelimited(lcd->dev, "cannot write to the chip: %pe\n",
				    ERR_PTR(ret));
		retry_ms = clamp(2 * lcd->retry_ms, LC758XX_FIRST_RETRY_MS, LC758XX_LAST_RETRY_MS);
		mod_delayed_work(lc758xx_wq, &lcd->flush_work, msecs_to_jiffies(retry_ms));
	}
	WRITE_ONCE(lcd->retry_ms, retry_ms);

	return ret;
}

/* For changes that nobody waits for. While the bus fails they are left to the next retry. */
void lc758xx_flush_quietly(struct lc758xx *lcd)
{
	if (READ_ONCE(lcd->retry_ms))
		lc758xx_kick(lcd);
	else
		lc758xx_flush(lcd);
}

void lc758xx_kick(struct lc758xx *lcd)
{
	queue_delayed_work(lc758xx_wq, &lcd->flush_work, msecs_to_jiffies(LC758XX_MERGE_MS));
}

static void lc758xx_flush_work(struct work_struct *work)
{
	lc758xx_flush(container_of(work, struct lc758xx, flush_work.work));
}

/* Forget what was sent, and set the time to do so again. */
void lc758xx_forget(struct lc758xx *lcd)
{
	guard(mutex)(&lcd->bus_lock);
	guard(mutex)(&lcd->lock);

	lcd->sent.known = false;

	if (lcd->refresh_ms && lcd->running)
		mod_delayed_work(lc758xx_wq, &lcd->refresh_work, msecs_to_jiffies(lcd->refresh_ms));
	else
		cancel_delayed_work(&lcd->refresh_work);
}

static void lc758xx_refresh_work(struct work_struct *work)
{
	struct lc758xx *lcd = container_of(work, struct lc758xx, refresh_work.work);

	lc758xx_forget(lcd);
	lc758xx_flush_quietly(lcd);
}

/* Fails only if the chip gets no power. After any error, the flusher goes on trying. */
int lc758xx_start(struct lc758xx *lcd)
{
	int ret;

	scoped_guard(mutex, &lcd->bus_lock)
		lcd->running = true;

	lc758xx_forget(lcd);
	ret = lc758xx_flush(lcd);

	guard(mutex)(&lcd->bus_lock);

	return lcd->powered ? 0 : ret;
}

/* Put the chip to sleep with everything off. The wanted state stays, for the next start. */
void lc758xx_stop(struct lc758xx *lcd, bool keep_power)
{
	struct lc758xx_state off;

	guard(mutex)(&lcd->bus_lock);

	lcd->running = false;
	if (!lcd->powered)
		return;

	lc758xx_snapshot(lcd, &off);
	off.blank = true;
	off.power_save = true;
	off.ports = 0;
	off.digit_mask = 0;
	if (lc758xx_send(lcd, &off))
		dev_warn(lcd->dev, "cannot tell the chip to switch off\n");

	if (!keep_power)
		lc758xx_power_off(lcd);
}

static void lc758xx_check_speed(struct lc758xx *lcd)
{
	struct lc758xx_sent sent = { .garbled = true, .held = true };
	unsigned int clocks = 0, least_hz;
	struct ccb_frame frame;

	while (lcd->config.chip->encode(&lcd->config, &lcd->want, &sent, &frame))
		clocks += (1 + frame.len) * BITS_PER_BYTE;

	least_hz = DIV_ROUND_UP(clocks * MSEC_PER_SEC, LC758XX_PICTURE_MS);
	if (lcd->ccb->hz < least_hz)
		dev_warn(lcd->dev, "a picture takes over %u ms at %u Hz: use %u Hz or more\n",
			 LC758XX_PICTURE_MS, lcd->ccb->hz, least_hz);
}

static void lc758xx_end_works(void *data)
{
	struct lc758xx *lcd = data;

	disable_delayed_work_sync(&lcd->refresh_work);
	disable_delayed_work_sync(&lcd->flush_work);
}

int devm_lc758xx_add_flusher(struct lc758xx *lcd)
{
	lc758xx_check_speed(lcd);

	INIT_DELAYED_WORK(&lcd->flush_work, lc758xx_flush_work);
	INIT_DELAYED_WORK(&lcd->refresh_work, lc758xx_refresh_work);

	return devm_add_action_or_reset(lcd->dev, lc758xx_end_works, lcd);
}
