/* SPDX-License-Identifier: GPL-2.0-only */
/* The driver is written for the newest kernel. This comes before each file, for older ones. */

#ifndef LC758XX_COMPAT_H
#define LC758XX_COMPAT_H

#include <linux/fwnode.h>
#include <linux/gpio/consumer.h>
#include <linux/module.h>
#include <linux/slab.h>
#include <linux/version.h>

#define LC758XX_BEFORE(major, minor)	(KERNEL_VERSION(major, minor, 0) > LINUX_VERSION_CODE)

/* In a kernel tree, the driver has the kernel's version. */
#ifdef LC758XX_VERSION
MODULE_VERSION(LC758XX_VERSION);
#endif

#if LC758XX_BEFORE(6, 13)
#undef MODULE_IMPORT_NS
#define MODULE_IMPORT_NS(ns)	MODULE_INFO(import_ns, ns)
#endif

#if LC758XX_BEFORE(6, 15)
#define gpiod_set_value_cansleep(desc, value)	({ gpiod_set_value_cansleep(desc, value); 0; })
#endif

/* A page that was only ever read stayed tied to its file. The largest glass takes one page. */
#if LC758XX_BEFORE(6, 15) && defined(LC758XX_DEFERRED_IO)
#include <linux/fb.h>

static inline void lc758xx_deferred_io_cleanup(struct fb_info *info)
{
	fb_deferred_io_cleanup(info);
	vmalloc_to_page(info->screen_buffer)->mapping = NULL;
}

#define fb_deferred_io_cleanup	lc758xx_deferred_io_cleanup
#endif

/*
 * gpio_chip.set returned nothing. The macro renames the driver's function where
 * it is defined, as parentheses follow it there, and the name is left to a wrapper.
 */
#if LC758XX_BEFORE(6, 17) && defined(LC758XX_GPIO_SET)
struct gpio_chip;

static int lc758xx_gpio_set_int(struct gpio_chip *gc, unsigned int offset, int value);

static void lc758xx_gpio_set(struct gpio_chip *gc, unsigned int offset, int value)
{
	lc758xx_gpio_set_int(gc, offset, value);
}

#define lc758xx_gpio_set(...)	lc758xx_gpio_set_int(__VA_ARGS__)
#endif

/* A node's flags were masks, and became bit numbers when this function came. */
#if FWNODE_FLAG_LINKS_ADDED
#define fwnode_set_flag(node, flag)	((node)->flags |= (flag))
#endif

/* Kernels before 7.0 lack this, but for some stable ones, whose own headers may use it. */
#ifndef kzalloc_obj
#define kzalloc_obj(object)	kzalloc(sizeof(object), GFP_KERNEL)
#endif

#endif
