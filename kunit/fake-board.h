/* SPDX-License-Identifier: GPL-2.0-only */
/* The whole driver, bound to a fake chip through a fake GPIO chip or a fake SPI controller */

#ifndef LC758XX_TESTS_FAKE_BOARD_H
#define LC758XX_TESTS_FAKE_BOARD_H

#include <linux/gpio/driver.h>
#include <linux/kmsg_dump.h>
#include <linux/property.h>

#include "fake-chip.h"

#define FAKE_NODES	5
#define FAKE_PROPERTIES	6

/* The first of a list is the display's own. Any other has a name, and an earlier one as parent. */
struct fake_node {
	const char *name;
	unsigned int parent;
	struct property_entry properties[FAKE_PROPERTIES];
};

#define NUMBER(name, value)	PROPERTY_ENTRY_U32(name, value)
#define NUMBERS(name, ...)	PROPERTY_ENTRY_U32_ARRAY(name, ((const u32[]){ __VA_ARGS__ }))
#define FLAG(name)		PROPERTY_ENTRY_BOOL(name)

/**
 * struct fake_wiring - how the chip is connected
 * @name: of the test case
 * @spi: on the SPI controller, not on GPIOs
 * @mode: SPI mode
 * @hz: SPI clock limit
 * @idle_high: CL rests high
 * @write_ns: how long a write to a GPIO takes. If not 0, it also sleeps
 * @stall_ns: every seventh write takes this much longer, before or after its edge in turn
 * @ce_fails: on SPI, writes to CE are operations that can fail, too
 * @irq: DO has an interrupt
 * @scan_ms: how long a key scan takes, if not the usual time
 */
struct fake_wiring {
	const char *name;
	bool spi;
	u32 mode;
	u32 hz;
	bool idle_high;
	u32 write_ns;
	u32 stall_ns;
	bool ce_fails;
	bool irq;
	unsigned int scan_ms;
};

struct fake_board {
	struct fake_chip chip;
	struct fake_wiring wiring;
	struct gpio_chip gpio;
	struct device *host;
	/* The display's device on its bus */
	struct device *dev;
	/* On a shared CE, the one with the keys */
	struct device *second;
	char compatible[16];
	struct property_entry own[1 + FAKE_PROPERTIES];
	/* The test's own thread runs on this clock. */
	u64 now;
	struct kmsg_dump_iter log;

	/* SPI transfers and GPIO writes so far. Those from @fail_from to @fail_to fail. */
	unsigned int operations;
	unsigned int fail_from;
	unsigned int fail_to;
	bool fail_do;
};

struct fake_board *fake_board_new(struct kunit *test, const struct fake_wiring *wiring);
bool fake_board_probe(struct kunit *test, const char *chip, const struct fake_node *nodes);
struct fake_board *fake_board_start(struct kunit *test, const struct fake_wiring *wiring,
				    const char *chip, const struct fake_node *nodes);
struct fake_board *fake_board_start_shared(struct kunit *test, const struct fake_wiring *wiring);
int fake_board_write(struct kunit *test, const char *file, const char *value);
unsigned int fake_board_logged(struct fake_board *board, const char *text);
void fake_board_fail_each_operation(struct kunit *test, const struct fake_wiring *wiring,
				    const char *chip);

#endif
