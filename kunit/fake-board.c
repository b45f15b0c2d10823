// SPDX-License-Identifier: GPL-2.0-only
/* A board with a fake chip on it. It is the test's priv. */

#include <kunit/static_stub.h>
#include <kunit/test-bug.h>
#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/machine.h>
#include <linux/input.h>
#include <linux/irq.h>
#include <linux/platform_device.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "core/display.h"
#include "fake-board.h"

#define FAKE_LABEL	"lc758xx-fake"

static u64 fake_now(void)
{
	return ((struct fake_board *)kunit_get_current_test()->priv)->now;
}

static void fake_wait(unsigned int ns)
{
	((struct fake_board *)kunit_get_current_test()->priv)->now += ns;
}

static u64 fake_wait_until(u64 due)
{
	if (due > fake_now())
		fake_wait(due - fake_now());

	return fake_now();
}

/* Lets @ns go by. Other threads wait in real time, which the chip does not measure. */
static u64 fake_time(struct fake_board *board, unsigned int ns)
{
	return kunit_get_current_test() ? board->now += ns : 0;
}

static int fake_operation(struct fake_board *board)
{
	unsigned int number = ++board->operations;

	return number >= READ_ONCE(board->fail_from) && number <= READ_ONCE(board->fail_to) ?
	       -EIO : 0;
}

static int fake_gpio_output(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct fake_board *board = gpiochip_get_data(gc);
	unsigned int turn = board->operations % 14;

	fake_time(board, turn == 1 ? board->wiring.stall_ns : 0);
	fake_chip_set(&board->chip, offset, value, fake_time(board, board->wiring.write_ns));
	fake_time(board, turn == 8 ? board->wiring.stall_ns : 0);

	return 0;
}

static int lc758xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	struct fake_board *board = gpiochip_get_data(gc);

	might_sleep_if(gc->can_sleep);

	return (board->wiring.spi && !board->wiring.ce_fails ? 0 : fake_operation(board)) ?:
	       fake_gpio_output(gc, offset, value);
}

static int fake_gpio_input(struct gpio_chip *gc, unsigned int offset)
{
	return 0;
}

static int fake_gpio_direction(struct gpio_chip *gc, unsigned int offset)
{
	return GPIO_LINE_DIRECTION_IN;
}

static int fake_gpio_get(struct gpio_chip *gc, unsigned int offset)
{
	struct fake_board *board = gpiochip_get_data(gc);

	if (offset == FAKE_DO && READ_ONCE(board->fail_do))
		return -EIO;

	return fake_chip_get(&board->chip, offset, fake_time(board, 0));
}

static int fake_gpio_to_irq(struct gpio_chip *gc, unsigned int offset)
{
	return ((struct fake_board *)gpiochip_get_data(gc))->chip.irq ?: -ENXIO;
}

/* Most significant bit first, and done a clock before the wire is, like the Pi's controller. */
static int fake_spi_transfer(struct spi_controller *host, struct spi_device *spi,
			     struct spi_transfer *xfer)
{
	unsigned int half_ns = DIV_ROUND_UP(NSEC_PER_SEC / 2, xfer->speed_hz);
	struct fake_board *board = spi_controller_get_devdata(host);
	struct fake_chip *chip = &board->chip;
	const u8 *tx = xfer->tx_buf;
	u8 *rx = xfer->rx_buf;

	if (fake_operation(board))
		return -EIO;

	for (unsigned int i = 0; i < xfer->len * BITS_PER_BYTE; i++) {
		fake_chip_set(chip, FAKE_CL, false, fake_time(board, 0));
		fake_chip_set(chip, FAKE_DI, tx && tx[i / 8] & 0x80 >> i % 8, fake_time(board, 0));
		fake_time(board, half_ns);
		if (rx)
			rx[i / 8] = rx[i / 8] << 1 |
				    fake_chip_get(chip, FAKE_DO, fake_time(board, 0));
		fake_chip_set(chip, FAKE_CL, true, fake_time(board, 0));
		fake_time(board, half_ns);
	}
	fake_chip_set(chip, FAKE_CL, spi->mode & SPI_CPOL, fake_time(board, 0));

	if (kunit_get_current_test())
		board->now -= 2 * half_ns;

	return 0;
}

KUNIT_DEFINE_ACTION_WRAPPER(fake_remove_lookup, gpiod_remove_lookup_table,
			    struct gpiod_lookup_table *);
KUNIT_DEFINE_ACTION_WRAPPER(fake_remove_spi, spi_unregister_device, struct spi_device *);

static void fake_remove_pdev(void *data)
{
	struct platform_device *pdev = data;

	platform_device_del(pdev);
	device_remove_software_node(&pdev->dev);
	platform_device_put(pdev);
}

/* Its release may be delayed. One that never comes means that the driver kept a reference. */
static void fake_remove_node(void *node)
{
	software_node_unregister(node);

	for (unsigned int seconds = 0; software_node_fwnode(node) && seconds < 60; seconds++)
		ssleep(1);
	WARN_ON(software_node_fwnode(node));
}

static void fake_remove_host(void *host)
{
	devres_release_group(host, NULL);
	root_device_unregister(host);
}

static void fake_remove_chip(void *data)
{
	struct fake_chip *chip = data;

	cancel_delayed_work_sync(&chip->scan_work);
	if (chip->irq)
		irq_free_desc(chip->irq);
}

static void fake_add_chip(struct kunit *test, struct fake_board *board)
{
	struct fake_chip *chip = &board->chip;

	fake_chip_init(chip);
	chip->scan_ms = board->wiring.scan_ms ?: chip->scan_ms;
	chip->levels[FAKE_CL] = board->wiring.idle_high;

	if (board->wiring.irq) {
		/* User-Mode Linux may claim every interrupt, though it uses the first few. */
		if (IS_ENABLED(CONFIG_UML) && !IS_ENABLED(CONFIG_SPARSE_IRQ))
			irq_free_desc(NR_IRQS - 1);

		chip->irq = irq_alloc_desc_from(1, NUMA_NO_NODE);
		KUNIT_ASSERT_GT(test, chip->irq, 0);
		irq_set_chip_and_handler(chip->irq, &dummy_irq_chip, handle_simple_irq);
		irq_clear_status_flags(chip->irq, IRQ_NOREQUEST);
	}

	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_chip, chip), 0);
}

struct fake_board *fake_board_new(struct kunit *test, const struct fake_wiring *wiring)
{
	struct fake_board *board = kunit_kzalloc(test, sizeof(*board), GFP_KERNEL);

	KUNIT_ASSERT_NOT_NULL(test, board);
	test->priv = board;
	board->wiring = *wiring;
	board->now = NSEC_PER_SEC;
	kunit_activate_static_stub(test, lc758xx_ccb_now, fake_now);
	kunit_activate_static_stub(test, lc758xx_ccb_wait, fake_wait);
	kunit_activate_static_stub(test, lc758xx_ccb_wait_until, fake_wait_until);
	kmsg_dump_rewind(&board->log);
	board->log.cur_seq = board->log.next_seq;

	fake_add_chip(test, board);

	board->host = root_device_register(FAKE_LABEL);
	KUNIT_ASSERT_NOT_ERR_OR_NULL(test, board->host);
	KUNIT_ASSERT_NOT_NULL(test, devres_open_group(board->host, NULL, GFP_KERNEL));
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_host, board->host), 0);

	board->gpio = (struct gpio_chip){
		.label = FAKE_LABEL,
		.parent = board->host,
		.owner = THIS_MODULE,
		.base = -1,
		.ngpio = FAKE_PINS,
		.can_sleep = wiring->write_ns,
		.get_direction = fake_gpio_direction,
		.direction_input = fake_gpio_input,
		.direction_output = fake_gpio_output,
		.get = fake_gpio_get,
		.set = lc758xx_gpio_set,
		.to_irq = fake_gpio_to_irq,
	};
	KUNIT_ASSERT_EQ(test, devm_gpiochip_add_data(board->host, &board->gpio, board), 0);

	return board;
}

static void fake_add_lookup(struct kunit *test, const char *device, const char *name)
{
	const struct lc758xx_chip *chip = find_chip(name);
	bool res = chip && chip->flags & LC758XX_HAS_RES;
	struct gpiod_lookup_table *pins;
	unsigned int count = 3;

	pins = kunit_kzalloc(test, struct_size(pins, table, FAKE_PINS + 1), GFP_KERNEL);
	KUNIT_ASSERT_NOT_NULL(test, pins);

	pins->dev_id = device;
	pins->table[0] = GPIO_LOOKUP(FAKE_LABEL, FAKE_CE, "ce", GPIO_ACTIVE_HIGH);
	pins->table[1] = GPIO_LOOKUP(FAKE_LABEL, FAKE_CL, "cl", GPIO_ACTIVE_HIGH);
	pins->table[2] = GPIO_LOOKUP(FAKE_LABEL, FAKE_DI, "di", GPIO_ACTIVE_HIGH);
	if (chip && chip->flags & (LC758XX_HAS_INH | LC758XX_HAS_RES))
		pins->table[count++] = GPIO_LOOKUP(FAKE_LABEL, FAKE_INH, res ? "reset" : "inh",
						   GPIO_ACTIVE_LOW);
	if (chip && chip->key_address)
		pins->table[count] = GPIO_LOOKUP(FAKE_LABEL, FAKE_DO, "do", GPIO_ACTIVE_HIGH);

	gpiod_add_lookup_table(pins);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_lookup, pins), 0);
}

static const struct software_node *fake_add_nodes(struct kunit *test, const char *chip,
						  const struct fake_node *list)
{
	struct software_node *nodes = kunit_kcalloc(test, FAKE_NODES, sizeof(*nodes), GFP_KERNEL);
	struct fake_board *board = test->priv;

	KUNIT_ASSERT_NOT_NULL(test, nodes);

	snprintf(board->compatible, sizeof(board->compatible), "onnn,%s", chip);
	board->own[0] = PROPERTY_ENTRY_STRING("compatible", board->compatible);
	if (list)
		memcpy(board->own + 1, list->properties, sizeof(list->properties));

	for (unsigned int i = 0; i < FAKE_NODES && (!i || (list && list[i].name)); i++) {
		nodes[i].name = i ? list[i].name : FAKE_LABEL;
		nodes[i].parent = i ? &nodes[list[i].parent] : NULL;
		nodes[i].properties = i ? list[i].properties : board->own;
		KUNIT_ASSERT_EQ(test, software_node_register(&nodes[i]), 0);
		KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_node, &nodes[i]),
				0);
	}

	return nodes;
}

static struct device *fake_add_pdev(struct kunit *test, const struct software_node *node)
{
	struct platform_device *pdev = platform_device_alloc("lc758xx", PLATFORM_DEVID_NONE);

	KUNIT_ASSERT_NOT_NULL(test, pdev);
	KUNIT_ASSERT_EQ(test, device_add_software_node(&pdev->dev, node), 0);
	KUNIT_ASSERT_EQ(test, platform_device_add(pdev), 0);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_pdev, pdev), 0);

	return &pdev->dev;
}

static struct device *fake_add_spi(struct kunit *test, const char *chip,
				   const struct software_node *node)
{
	struct fake_board *board = test->priv;
	struct spi_controller *host = devm_spi_alloc_host(board->host, 0);
	struct spi_board_info info = {
		.swnode = node,
		.mode = board->wiring.mode,
		.max_speed_hz = board->wiring.hz,
	};
	struct spi_device *spi;

	KUNIT_ASSERT_NOT_NULL(test, host);
	spi_controller_set_devdata(host, board);
	host->bus_num = -1;
	host->mode_bits = SPI_CPOL | SPI_CPHA;
	host->max_speed_hz = 125000000;
	host->transfer_one = fake_spi_transfer;
	KUNIT_ASSERT_EQ(test, devm_spi_register_controller(board->host, host), 0);

	strscpy(info.modalias, chip);
	spi = spi_new_device(host, &info);
	KUNIT_ASSERT_NOT_NULL(test, spi);
	KUNIT_ASSERT_EQ(test, kunit_add_action_or_reset(test, fake_remove_spi, spi), 0);

	return &spi->dev;
}

/* Returns whether the driver took the device. @nodes is NULL, or has FAKE_NODES entries. */
bool fake_board_probe(struct kunit *test, const char *chip, const struct fake_node *nodes)
{
	const struct software_node *node = fake_add_nodes(test, chip, nodes);
	struct fake_board *board = test->priv;

	fake_add_lookup(test, board->wiring.spi ? "spi-" FAKE_LABEL : "lc758xx", chip);
	board->dev = board->wiring.spi ? fake_add_spi(test, chip, node) : fake_add_pdev(test, node);

	return board->dev->driver;
}

struct fake_board *fake_board_start(struct kunit *test, const struct fake_wiring *wiring,
				    const char *chip, const struct fake_node *nodes)
{
	fake_board_new(test, wiring);
	KUNIT_ASSERT_TRUE(test, fake_board_probe(test, chip, nodes));

	return test->priv;
}

/* Its parent holds on to it. */
static struct device *fake_child(struct kunit *test, struct device *parent, const char *name)
{
	struct fwnode_handle *node = device_get_named_child_node(parent, name);
	struct device *child = bus_find_device_by_fwnode(&platform_bus_type, node);

	fwnode_handle_put(node);
	put_device(child);
	KUNIT_ASSERT_NOT_NULL(test, child);

	return child;
}

/* An LC75824 and an LC75854 on one CE. The first has one digit. */
static const struct fake_node fake_shared[FAKE_NODES] = {
	{ },
	{ "lcd@41", 0, { PROPERTY_ENTRY_STRING("compatible", "onnn,lc75824"),
			 NUMBER("reg", 0x41) } },
	{ "lcd@42", 0, { PROPERTY_ENTRY_STRING("compatible", "onnn,lc75854"),
			 NUMBER("reg", 0x42), NUMBERS("linux,keycodes", KEY_F13) } },
	{ "line@0", 1, { NUMBER("reg", 0) } },
	{ "digit@0", 3, { NUMBER("reg", 0), NUMBERS("segments", 1, 3, 5, 7, 9, 11, 13) } },
};

struct fake_board *fake_board_start_shared(struct kunit *test, const struct fake_wiring *wiring)
{
	struct fake_board *board = fake_board_start(test, wiring, "ccb", fake_shared);

	board->second = fake_child(test, board->dev, "lcd@42");
	board->dev = fake_child(test, board->dev, "lcd@41");

	/* Only now is its name known, by which it finds DO. */
	fake_add_lookup(test, dev_name(board->second), "lc75854");
	KUNIT_ASSERT_EQ(test, device_reprobe(board->second), 0);

	return board;
}

/* Write to one of the display's sysfs files. Returns 0 or the error. */
int fake_board_write(struct kunit *test, const char *file, const char *value)
{
	struct lc758xx *lcd = dev_get_drvdata(((struct fake_board *)test->priv)->dev);
	struct kernfs_node *node = sysfs_get_dirent(lcd->files->kobj.sd, file);
	struct device_attribute *attr;

	KUNIT_ASSERT_NOT_NULL(test, node);
	attr = container_of(node->priv, struct device_attribute, attr);
	sysfs_put(node);

	return min(attr->store(lcd->files, attr, value, strlen(value)), 0);
}

/* How many lines with @text the kernel has logged since the board was made. */
unsigned int fake_board_logged(struct fake_board *board, const char *text)
{
	struct kmsg_dump_iter log = board->log;
	unsigned int count = 0;
	char line[256];
	size_t len;

	while (kmsg_dump_get_line(&log, false, line, sizeof(line), &len))
		count += !!strnstr(line, text, len);

	return count;
}

/*
 * Refresh a chip again and again, with each operation of the bus failing in turn.
 * The writer must hear of it, and the retry must send all that a good refresh does.
 */
void fake_board_fail_each_operation(struct kunit *test, const struct fake_wiring *wiring,
				    const char *chip)
{
	struct fake_board *board = strcmp(chip, "ccb") ?
				   fake_board_start(test, wiring, chip, NULL) :
				   fake_board_start_shared(test, wiring);
	struct lc758xx *lcd = dev_get_drvdata(board->dev);
	unsigned int count;
	const char *whole;

	KUNIT_ASSERT_EQ(test, fake_board_write(test, "segments", "2,80"), 0);
	fake_chip_take_frames(test, &board->chip);
	board->operations = 0;
	KUNIT_ASSERT_EQ(test, fake_board_write(test, "refresh_ms", "0"), 0);
	whole = fake_chip_take_frames(test, &board->chip);
	count = board->operations;
	KUNIT_ASSERT_GE(test, count, 4);
	if (!strcmp(chip, "lc75844"))
		EXPECT_FRAMES(whole, "44 02 00*6 | 44 00*4 08 00 80");

	for (unsigned int n = 1; n <= count; n++) {
		const char *frames;

		fake_chip_take_frames(test, &board->chip);
		board->fail_from = board->operations + n;
		board->fail_to = board->fail_from;
		KUNIT_EXPECT_EQ_MSG(test, fake_board_write(test, "refresh_ms", "0"), -EIO, "%u", n);
		scoped_guard(mutex, &lcd->bus_lock)
			KUNIT_EXPECT_FALSE_MSG(test, board->chip.levels[FAKE_CE], "%u", n);

		flush_delayed_work(&lcd->flush_work);
		frames = board->chip.frames;
		KUNIT_EXPECT_EQ_MSG(test, lcd->retry_ms, 0, "%u", n);
		KUNIT_ASSERT_GE_MSG(test, strlen(frames), strlen(whole), "%u", n);
		KUNIT_EXPECT_STREQ_MSG(test, frames + strlen(frames) - strlen(whole), whole,
				       "%u", n);
	}
}
