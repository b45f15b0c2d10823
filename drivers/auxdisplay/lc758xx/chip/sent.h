/* SPDX-License-Identifier: GPL-2.0-only */
/* What an encoder keeps between two frames */

#ifndef LC758XX_CHIP_SENT_H
#define LC758XX_CHIP_SENT_H

#include <linux/types.h>

#include "chip/lc7571x.h"
#include "chip/lc75810.h"
#include "chip/segments.h"

/**
 * struct lc758xx_sent - what a chip was last sent
 * @known: clear it to have everything sent again
 * @garbled: the chip holds something that must not be seen
 * @held: INH or RES has kept the glass dark since power came on
 * @latches: the segment encoder's
 * @memory: the LC75810 encoder's
 * @tube: the LC7571x encoder's
 */
struct lc758xx_sent {
	bool known;
	bool garbled;
	bool held;
	union {
		struct lc758xx_latches latches;
		struct lc75810_memory memory;
		struct lc7571x_memory tube;
	};
};

#endif
