// SPDX-License-Identifier: GPL-2.0-only
/* The longest gap between the interrupts of a fast timer. Interrupts were never off for longer. */

#include <linux/hrtimer.h>
#include <linux/minmax.h>
#include <linux/module.h>

#define LATENCY_PERIOD_NS	20000

static unsigned long longest_ns;
module_param(longest_ns, ulong, 0644);

static struct hrtimer timer;
static ktime_t last;

static enum hrtimer_restart latency_tick(struct hrtimer *timer)
{
	ktime_t now = ktime_get();

	longest_ns = max_t(unsigned long, longest_ns, ktime_sub(now, last));
	last = now;
	hrtimer_forward_now(timer, LATENCY_PERIOD_NS);

	return HRTIMER_RESTART;
}

static int __init latency_init(void)
{
	hrtimer_init(&timer, CLOCK_MONOTONIC, HRTIMER_MODE_REL_HARD);
	timer.function = latency_tick;
	last = ktime_get();
	hrtimer_start(&timer, LATENCY_PERIOD_NS, HRTIMER_MODE_REL_HARD);

	return 0;
}
module_init(latency_init);

static void __exit latency_exit(void)
{
	hrtimer_cancel(&timer);
}
module_exit(latency_exit);

MODULE_DESCRIPTION("Time how long interrupts are off, for the lc758xx benchmark");
MODULE_LICENSE("GPL");
