// SPDX-License-Identifier: GPL-2.0-only
/* Sanyo / ON Semiconductor LCD controllers on the CCB bus: the platform and SPI drivers */

#include <linux/device.h>
#include <linux/err.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/pm_wakeup.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/workqueue.h>

#include "ccb/ccb.h"
#include "chip/table.h"
#include "core/children.h"
#include "core/display.h"
#include "core/firmware.h"
#include "core/flush.h"
#include "core/line.h"
#include "core/power.h"
#include "front/class.h"
#include "front/fb.h"
#include "front/keys.h"
#include "front/leds.h"
#include "front/ports.h"
#include "glass/firmware.h"

/* An onnn,ccb node is bound too, but has no display of its own. */
static int lc758xx_resume(struct device *dev)
{
	struct lc758xx *lcd = dev_get_drvdata(dev);
	int ret;

	if (!lcd)
		return 0;

	ret = lc758xx_start(lcd);
	lc758xx_keys_start(lcd->keys);

	return ret;
}

static int lc758xx_suspend(struct device *dev)
{
	struct lc758xx *lcd = dev_get_drvdata(dev);

	if (lcd)
		lc758xx_stop(lcd, lc758xx_keys_stop(lcd->keys, device_may_wakeup(dev)));

	return 0;
}

static DEFINE_SIMPLE_DEV_PM_OPS(lc758xx_pm_ops, lc758xx_suspend, lc758xx_resume);

static void lc758xx_switch_off(void *data)
{
	struct lc758xx *lcd = data;

	if (!lcd)
		return;

	lc758xx_keys_stop(lcd->keys, false);
	lc758xx_stop(lcd, false);
}

static int lc758xx_add_glass(struct lc758xx *lcd)
{
	struct lc758xx_glass glass[LC758XX_MAX_LINES] = { };
	const struct lc758xx_parser parser = {
		.dev = lcd->dev,
		.config = &lcd->config,
		.duty = lcd->want.duty,
	};
	int lines = lc758xx_read_glass(&parser, glass);

	for (int i = 0; i < lines; i++) {
		int ret = devm_lc758xx_add_line(lcd, &glass[i]);

		if (!ret && glass[i].framebuffer)
			ret = devm_lc758xx_add_fb(lcd->lines[i]);
		if (ret)
			return ret;
	}

	return lines < 0 ? lines : devm_lc758xx_add_leds(lcd, &parser);
}

/* Power comes last, so that a wrong description never reaches the glass. */
static int lc758xx_probe(struct device *dev, const struct lc758xx_chip *chip, struct ccb *ccb)
{
	struct lc758xx *lcd;
	int ret;

	if (IS_ERR(ccb))
		return PTR_ERR(ccb);

	chip = chip ?: lc758xx_node_chip(dev_fwnode(dev));
	if (!chip)
		return -ENODEV;
	if (!chip->address)
		return lc758xx_ccb_share(dev, ccb);

	lc758xx_ccb_slow_to(ccb, chip->interval_ns);

	lcd = devm_kzalloc(dev, sizeof(*lcd), GFP_KERNEL);
	if (!lcd)
		return -ENOMEM;

	lcd->dev = dev;
	lcd->ccb = ccb;
	spin_lock_init(&lcd->picture_lock);
	mutex_init(&lcd->lock);
	mutex_init(&lcd->bus_lock);
	dev_set_drvdata(dev, lcd);

	ret = lc758xx_read_config(lcd, chip);
	if (ret)
		return ret;

	ret = lc758xx_get_power(lcd);
	if (ret)
		return ret;

	ret = devm_lc758xx_add_flusher(lcd);
	if (ret)
		return ret;

	ret = devm_lc758xx_claim_name(lcd);
	if (ret)
		return ret;

	ret = lc758xx_add_glass(lcd);
	if (ret)
		return ret;

	ret = devm_lc758xx_add_keys(lcd);
	if (ret)
		return ret;

	ret = devm_lc758xx_add_ports(lcd);
	if (ret)
		return ret;

	ret = devm_add_action_or_reset(dev, lc758xx_switch_off, lcd);
	if (ret)
		return ret;

	ret = lc758xx_resume(dev);
	if (ret)
		return ret;

	return devm_lc758xx_add_files(lcd);
}

static int lc758xx_platform_probe(struct platform_device *pdev)
{
	const struct platform_device_id *id = platform_get_device_id(pdev);
	struct device *dev = &pdev->dev;
	const struct lc758xx_chip *chip = id ? (const void *)id->driver_data :
					       device_get_match_data(dev);

	return lc758xx_probe(dev, chip, lc758xx_ccb_shared(dev) ?: lc758xx_ccb_gpio(pdev));
}

static void lc758xx_platform_shutdown(struct platform_device *pdev)
{
	lc758xx_switch_off(platform_get_drvdata(pdev));
}

static struct platform_driver lc758xx_platform_driver = {
	.driver = {
		.name = "lc758xx",
		.of_match_table = lc758xx_of_ids,
		.pm = pm_sleep_ptr(&lc758xx_pm_ops),
	},
	.id_table = lc758xx_platform_ids,
	.probe = lc758xx_platform_probe,
	.shutdown = lc758xx_platform_shutdown,
};

static int lc758xx_spi_probe(struct spi_device *spi)
{
	return lc758xx_probe(&spi->dev, spi_get_device_match_data(spi), lc758xx_ccb_spi(spi));
}

static void lc758xx_spi_shutdown(struct spi_device *spi)
{
	lc758xx_switch_off(spi_get_drvdata(spi));
}

static struct spi_driver lc758xx_spi_driver = {
	.driver = {
		.name = "lc758xx",
		.of_match_table = lc758xx_of_ids,
		.pm = pm_sleep_ptr(&lc758xx_pm_ops),
	},
	.id_table = lc758xx_spi_ids,
	.probe = lc758xx_spi_probe,
	.shutdown = lc758xx_spi_shutdown,
};

static int __init lc758xx_init(void)
{
	int ret;

	lc758xx_wq = alloc_workqueue("lc758xx", WQ_UNBOUND | WQ_FREEZABLE, 0);
	if (!lc758xx_wq)
		return -ENOMEM;

	ret = lc758xx_class_init();
	if (ret)
		goto err_workqueue;

	ret = platform_driver_register(&lc758xx_platform_driver);
	if (ret)
		goto err_class;

	ret = IS_ENABLED(CONFIG_SPI_MASTER) ? spi_register_driver(&lc758xx_spi_driver) : 0;
	if (ret)
		goto err_platform;

	return 0;

err_platform:
	platform_driver_unregister(&lc758xx_platform_driver);
err_class:
	lc758xx_class_exit();
err_workqueue:
	destroy_workqueue(lc758xx_wq);

	return ret;
}
module_init(lc758xx_init);

static void __exit lc758xx_exit(void)
{
	if (IS_ENABLED(CONFIG_SPI_MASTER))
		spi_unregister_driver(&lc758xx_spi_driver);
	platform_driver_unregister(&lc758xx_platform_driver);
	lc758xx_class_exit();
	destroy_workqueue(lc758xx_wq);
}
module_exit(lc758xx_exit);

MODULE_AUTHOR("lc758xx contributors");
MODULE_DESCRIPTION("Sanyo / ON Semiconductor LC758xx LCD controllers");
MODULE_LICENSE("GPL");
