// SPDX-License-Identifier: GPL-2.0-only
/*
 * A display's name, and its directory in the class. The driver core makes and
 * frees the class and its devices, so neither needs this module once it is removed.
 */

#include <linux/cleanup.h>
#include <linux/ctype.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/kobject.h>
#include <linux/list.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/sprintf.h>
#include <linux/string.h>

#include "core/display.h"
#include "firmware-property.h"
#include "front/class.h"
#include "front/linedisp.h"
#include "front/sysfs.h"

static struct class *lc758xx_class;

/* Protects the list. A display is on it before it has a directory, as its LEDs need its name. */
static DEFINE_MUTEX(lc758xx_names_lock);
static LIST_HEAD(lc758xx_named);

static const struct attribute_group *lc758xx_groups[] = {
	&lc758xx_settings_group,
	&lc758xx_content_group,
	&lc758xx_glyphs_group,
	NULL
};

static bool lc758xx_name_taken(const char *name)
{
	struct lc758xx *other;

	list_for_each_entry(other, &lc758xx_named, named)
		if (!strcmp(other->name, name))
			return true;

	return false;
}

static bool lc758xx_label_valid(const char *label)
{
	for (const char *c = label; *c; c++)
		if (*c == '/' || iscntrl(*c))
			return false;

	return label[0] && label[0] != '.' && strlen(label) <= LC758XX_NAME_MAX;
}

static int lc758xx_choose_name(struct lc758xx *lcd)
{
	struct device *dev = lcd->dev;
	const char *label = "";
	unsigned int id = 0;

	if (!device_property_present(dev, "label")) {
		do {
			snprintf(lcd->name, sizeof(lcd->name), "lcd%u", id++);
		} while (lc758xx_name_taken(lcd->name));

		return 0;
	}

	if (device_property_read_string(dev, "label", &label) || !lc758xx_label_valid(label))
		return lc758xx_refuse(dev, dev_fwnode(dev), "label",
				      "\"%*pE\" is not a file name of 1-%u bytes",
				      (int)strlen(label), label, LC758XX_NAME_MAX);

	if (lc758xx_name_taken(label))
		return lc758xx_refuse(dev, dev_fwnode(dev), "label",
				      "\"%s\" is taken, and each display needs its own", label);

	strscpy(lcd->name, label);

	return 0;
}

static void lc758xx_free_name(void *named)
{
	guard(mutex)(&lc758xx_names_lock);

	list_del(named);
}

int devm_lc758xx_claim_name(struct lc758xx *lcd)
{
	scoped_guard(mutex, &lc758xx_names_lock) {
		int ret = lc758xx_choose_name(lcd);

		if (ret)
			return ret;

		list_add(&lcd->named, &lc758xx_named);
	}

	return devm_add_action_or_reset(lcd->dev, lc758xx_free_name, &lcd->named);
}

static void lc758xx_remove_files(void *files)
{
	device_unregister(files);
}

int devm_lc758xx_add_files(struct lc758xx *lcd)
{
	int ret;

	lcd->files = device_create_with_groups(lc758xx_class, lcd->dev, 0, lcd, lc758xx_groups,
					       "%s", lcd->name);
	if (IS_ERR(lcd->files))
		return dev_err_probe(lcd->dev, PTR_ERR(lcd->files), "cannot make the directory\n");

	ret = devm_add_action_or_reset(lcd->dev, lc758xx_remove_files, lcd->files);
	for (unsigned int i = 0; !ret && i < lcd->num_lines; i++)
		ret = devm_lc758xx_add_linedisp(lcd->lines[i]);
	if (ret)
		return dev_err_probe(lcd->dev, ret, "cannot make the display's files\n");

	kobject_uevent(&lcd->files->kobj, KOBJ_ADD);

	return 0;
}

/* The event of device_create() is dropped, as it comes before the lines' directories can. */
static int lc758xx_uevent(const struct device *dev, struct kobj_uevent_env *env)
{
	return to_lc758xx(dev)->files ? 0 : -EAGAIN;
}

int __init lc758xx_class_init(void)
{
	lc758xx_class = class_create("lc758xx");
	if (IS_ERR(lc758xx_class))
		return PTR_ERR(lc758xx_class);

	lc758xx_class->dev_uevent = lc758xx_uevent;

	return 0;
}

void lc758xx_class_exit(void)
{
	class_destroy(lc758xx_class);
}
