// SPDX-License-Identifier: GPL-2.0-only
/* A line of dots as a 1-bit framebuffer */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/fb.h>
#include <linux/jiffies.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/string.h>
#include <linux/vmalloc.h>

#include "core/display.h"
#include "core/line.h"
#include "front/fb.h"

/* From the first store to a mapping until the picture is sent. */
#define LC758XX_FB_DELAY_MS	20

/* This lives until the last file is closed, which can be long after the display has gone. */
struct lc758xx_fb {
	struct fb_deferred_io defio;
	/* Protects @line, which is NULL from then on. */
	struct mutex lock;
	struct lc758xx_line *line;
};

static int lc758xx_fb_show(struct fb_info *info)
{
	struct lc758xx_fb *fb = info->par;

	guard(mutex)(&fb->lock);

	return fb->line ? lc758xx_line_draw(fb->line, info->screen_buffer) : -ENODEV;
}

static void lc758xx_fb_deferred_io(struct fb_info *info, struct list_head *pages)
{
	if (!list_empty(pages))
		lc758xx_fb_show(info);
}

static ssize_t lc758xx_fb_write(struct fb_info *info, const char __user *buf, size_t count,
				loff_t *pos)
{
	ssize_t written = fb_sys_write(info, buf, count, pos);

	return written > 0 ? lc758xx_fb_show(info) ?: written : written;
}

/* The console binds to the first framebuffer whatever its size, and its font is too tall. */
static int lc758xx_fb_open(struct fb_info *info, int user)
{
	return user ? 0 : -ENODEV;
}

static void lc758xx_fb_destroy(struct fb_info *info)
{
	if (info->fbdefio)
		fb_deferred_io_cleanup(info);
	vfree(info->screen_buffer);
	framebuffer_release(info);
}

static const struct fb_ops lc758xx_fb_ops = {
	.owner = THIS_MODULE,
	.fb_open = lc758xx_fb_open,
	.fb_read = fb_sys_read,
	.fb_write = lc758xx_fb_write,
	.fb_mmap = fb_deferred_io_mmap,
	.fb_destroy = lc758xx_fb_destroy,
};

static void lc758xx_fb_describe(struct fb_info *info, const struct lc758xx_glass *glass)
{
	info->fbops = &lc758xx_fb_ops;
	info->flags = FBINFO_VIRTFB;
	info->var = (struct fb_var_screeninfo){
		.xres = glass->width,
		.yres = glass->height,
		.xres_virtual = glass->width,
		.yres_virtual = glass->height,
		.bits_per_pixel = 1,
		.red.length = 1,
		.green.length = 1,
		.blue.length = 1,
		.nonstd = FB_NONSTD_REV_PIX_IN_B,
	};

	strscpy(info->fix.id, "lc758xx");
	info->fix.type = FB_TYPE_PACKED_PIXELS;
	info->fix.visual = FB_VISUAL_MONO10;
	info->fix.line_length = BITS_TO_BYTES(glass->width);
	info->fix.smem_len = info->fix.line_length * glass->height;
	info->screen_size = info->fix.smem_len;
}

static int lc758xx_fb_register(struct fb_info *info)
{
	struct lc758xx_fb *fb = info->par;
	int ret;

	info->screen_buffer = vzalloc(PAGE_ALIGN(info->screen_size));
	if (!info->screen_buffer)
		return -ENOMEM;

	fb->defio.delay = msecs_to_jiffies(LC758XX_FB_DELAY_MS);
	fb->defio.deferred_io = lc758xx_fb_deferred_io;
	info->fbdefio = &fb->defio;

	ret = fb_deferred_io_init(info);
	if (ret) {
		info->fbdefio = NULL;
		return ret;
	}

	/* The console's failure to bind is passed on, though the framebuffer stands. */
	ret = register_framebuffer(info);

	return ret == -ENODEV ? 0 : ret;
}

static void lc758xx_fb_unregister(void *data)
{
	struct fb_info *info = data;
	struct lc758xx_fb *fb = info->par;

	scoped_guard(mutex, &fb->lock)
		fb->line = NULL;

	unregister_framebuffer(info);
}

int devm_lc758xx_add_fb(struct lc758xx_line *line)
{
	struct device *dev = line->lcd->dev;
	struct lc758xx_fb *fb;
	struct fb_info *info;
	int ret;

	info = framebuffer_alloc(sizeof(*fb), dev);
	if (!info)
		return -ENOMEM;

	fb = info->par;
	fb->line = line;
	mutex_init(&fb->lock);
	lc758xx_fb_describe(info, &line->view.glass);

	ret = lc758xx_fb_register(info);
	if (ret) {
		lc758xx_fb_destroy(info);
		return dev_err_probe(dev, ret, "cannot register the framebuffer\n");
	}

	return devm_add_action_or_reset(dev, lc758xx_fb_unregister, info);
}
