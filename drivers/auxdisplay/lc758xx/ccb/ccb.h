/* SPDX-License-Identifier: GPL-2.0-only */
/* Sanyo's Computer Control Bus: an address with CE low, then data with CE high */

#ifndef LC758XX_CCB_H
#define LC758XX_CCB_H

#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/time64.h>
#include <linux/types.h>

struct gpio_desc;
struct platform_device;
struct spi_device;

#define CCB_MAX_BYTES		20
#define CCB_DEFAULT_HZ		500000
#define CCB_MIN_HZ		1000
#define CCB_MAX_HZ		3125000

/* ndelay() can end one timer tick early. */
#define CCB_TICK_NS		60
/* What most chips need of every interval */
#define CCB_INTERVAL_NS		(160 + CCB_TICK_NS)
/* DO is open drain and takes this long to follow a clock edge, or to rise. */
#define CCB_DO_SETTLE_NS	1500
#define CCB_READ_HZ		250000

/**
 * struct ccb_frame - one transfer
 * @address: the chip's CCB address
 * @len: bytes in @data
 * @busy_us: how long the chip must be left alone afterwards
 * @data: goes out least significant bit first
 */
struct ccb_frame {
	u8 address;
	u8 len;
	u16 busy_us;
	u8 data[CCB_MAX_BYTES];
};

/**
 * struct ccb - a transport, for one chip or several
 * @write: send a frame. Sleeps, and leaves CE low even when it fails
 * @read: the same, but fill the frame's data from the chip's DO
 * @lock: held for a whole picture, and from a look at DO to its read
 * @hz: the highest CL rate
 * @interval_ns: the least wait between two edges
 * @idle_high: CL rests high
 * @in_use: a user has written to one of its chips. Only the core looks at this
 */
struct ccb {
	int (*write)(struct ccb *ccb, const struct ccb_frame *frame);
	int (*read)(struct ccb *ccb, struct ccb_frame *frame, struct gpio_desc *dout);
	/* Protects the wires. */
	struct mutex lock;
	u32 hz;
	u32 interval_ns;
	bool idle_high;
	bool in_use;
};

/* Every chip hears the addresses of the others, so the slowest sets the pace for all. */
static inline void lc758xx_ccb_slow_to(struct ccb *ccb, unsigned int interval_ns)
{
	if (interval_ns + CCB_TICK_NS <= ccb->interval_ns)
		return;

	ccb->interval_ns = interval_ns + CCB_TICK_NS;
	ccb->hz = min_t(u32, ccb->hz, NSEC_PER_SEC / 2 / interval_ns);
}

struct ccb *lc758xx_ccb_gpio(struct platform_device *pdev);
struct ccb *lc758xx_ccb_spi(struct spi_device *spi);

u64 lc758xx_ccb_now(void);
void lc758xx_ccb_wait(unsigned int ns);
u64 lc758xx_ccb_wait_until(u64 due);

#endif
