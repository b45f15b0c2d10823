// SPDX-License-Identifier: GPL-2.0-only
/*
 * The bus's clock. KUnit replaces it with one that only waiting advances, so
 * that a slow machine cannot hide a missing delay.
 */

#include <kunit/static_stub.h>
#include <kunit/visibility.h>
#include <linux/delay.h>
#include <linux/export.h>
#include <linux/math.h>
#include <linux/time64.h>
#include <linux/timekeeping.h>

#include "ccb.h"

#define CCB_LONGEST_SPIN_NS	(10 * NSEC_PER_USEC)

u64 lc758xx_ccb_now(void)
{
	KUNIT_STATIC_STUB_REDIRECT(lc758xx_ccb_now);

	return ktime_get_ns();
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_ccb_now);

void lc758xx_ccb_wait(unsigned int ns)
{
	KUNIT_STATIC_STUB_REDIRECT(lc758xx_ccb_wait, ns);

	if (ns <= CCB_LONGEST_SPIN_NS)
		ndelay(ns);
	else
		fsleep(DIV_ROUND_UP(ns, NSEC_PER_USEC));
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_ccb_wait);
