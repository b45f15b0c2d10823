// SPDX-License-Identifier: GPL-2.0-only
/*
 * CCB on an SPI controller. CE rises in the middle of a frame, and not every
 * controller clocks with its chip select off, so CE is a GPIO that moves
 * between two transfers. Bits are reversed here, as few controllers can.
 */

#include <linux/bitrev.h>
#include <linux/cache.h>
#include <linux/container_of.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/math.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/time64.h>

#include "ccb/ccb.h"

struct ccb_spi {
	struct ccb ccb;
	struct spi_device *spi;
	struct gpio_desc *ce;
	u8 buf[CCB_MAX_BYTES] __aligned(ARCH_DMA_MINALIGN);
};

static int ccb_spi_shift(struct ccb_spi *bus, const u8 *tx, u8 *rx, unsigned int len, u32 hz)
{
	struct spi_transfer xfer = {
		.tx_buf = tx ? bus->buf : NULL,
		.rx_buf = rx ? bus->buf : NULL,
		.len = len,
		.speed_hz = hz,
	};
	struct spi_message message;
	int ret;

	for (unsigned int i = 0; tx && i < len; i++)
		bus->buf[i] = bitrev8(tx[i]);

	spi_message_init_with_transfers(&message, &xfer, 1);
	ret = spi_sync_locked(bus->spi, &message);
	/* Some controllers report completion a clock or two early. */
	lc758xx_ccb_wait(DIV_ROUND_UP(2 * NSEC_PER_SEC, hz));

	for (unsigned int i = 0; rx && i < len; i++)
		rx[i] = bitrev8(bus->buf[i]);

	return ret;
}

static int ccb_spi_enable(struct ccb_spi *bus, bool level)
{
	int ret = gpiod_set_value_cansleep(bus->ce, level);

	if (ret)
		gpiod_set_value_cansleep(bus->ce, 0);

	/* The write may be posted, and must not trail the next clock. */
	if (!gpiod_cansleep(bus->ce))
		gpiod_get_value_cansleep(bus->ce);
	lc758xx_ccb_wait(bus->ccb.interval_ns);

	return ret;
}

static int ccb_spi_transfer(struct ccb *ccb, u8 address, const u8 *tx, u8 *rx,
			    unsigned int len, u32 hz)
{
	struct ccb_spi *bus = container_of(ccb, struct ccb_spi, ccb);
	int ret, lowered;

	spi_bus_lock(bus->spi->controller);
	ret = ccb_spi_shift(bus, &address, NULL, 1, hz) ?:
	      ccb_spi_enable(bus, true) ?:
	      ccb_spi_shift(bus, tx, rx, len, hz);
	lowered = ccb_spi_enable(bus, false);
	spi_bus_unlock(bus->spi->controller);

	return ret ?: lowered;
}

static int ccb_spi_write(struct ccb *ccb, const struct ccb_frame *frame)
{
	return ccb_spi_transfer(ccb, frame->address, frame->data, NULL, frame->len, ccb->hz);
}

/* DO is wired to MISO as well. */
static int ccb_spi_read(struct ccb *ccb, struct ccb_frame *frame, struct gpio_desc *dout)
{
	return ccb_spi_transfer(ccb, frame->address, NULL, frame->data, frame->len,
				min(ccb->hz, CCB_READ_HZ));
}

struct ccb *lc758xx_ccb_spi(struct spi_device *spi)
{
	unsigned int mode = spi->mode & SPI_MODE_X_MASK;
	struct device *dev = &spi->dev;
	u32 hz = spi->max_speed_hz;
	struct ccb_spi *bus;
	int ret;

	if (mode != SPI_MODE_0 && mode != SPI_MODE_3)
		return dev_err_ptr_probe(dev, -EINVAL,
					 "%pfw: spi-cpol, spi-cpha: mode %u is not one of 0 3\n",
					 dev_fwnode(dev), mode);

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return ERR_PTR(-ENOMEM);

	bus->ce = devm_gpiod_get(dev, "ce", GPIOD_OUT_LOW);
	if (IS_ERR(bus->ce))
		return dev_err_cast_probe(dev, bus->ce, "cannot get ce-gpios\n");

	/* Where nobody has given a rate, the core has filled in the controller's highest. */
	if (hz == spi->controller->max_speed_hz &&
	    !device_property_present(dev, "spi-max-frequency"))
		hz = 0;

	spi->bits_per_word = 8;
	spi->mode &= ~SPI_LSB_FIRST;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_ptr_probe(dev, ret, "cannot set up SPI\n");

	bus->spi = spi;
	mutex_init(&bus->ccb.lock);
	bus->ccb.write = ccb_spi_write;
	bus->ccb.read = ccb_spi_read;
	bus->ccb.hz = min(hz ?: CCB_DEFAULT_HZ, CCB_MAX_HZ);
	bus->ccb.interval_ns = CCB_INTERVAL_NS;
	bus->ccb.idle_high = mode == SPI_MODE_3;

	return &bus->ccb;
}
