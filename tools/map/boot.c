// SPDX-License-Identifier: GPL-2.0-only
/* scripts/boot-overlays has the same rules, and test_tool_boot.py holds the two to them. */

#include <libgen.h>
#include <string.h>
#include <unistd.h>

#include "boot.h"

struct survey {
	struct boot *boot;
	int file_count;
	char os_prefix[CONFIG_COLUMNS + 1], overlay_prefix[CONFIG_COLUMNS + 1];
	/* The place of the last prefix; and some prefix has a filter that cannot be judged. */
	char where[PATH_MAX];
	bool unsure;
};

static void take_prefix(struct survey *survey, const struct config *config)
{
	/* [tryboot] holds for one trial of a new system, and not for the next ordinary boot. */
	if (config->filters.tryboot || survey->unsure)
		return;
	memcpy(config->setting == SET_OS_PREFIX ? survey->os_prefix : survey->overlay_prefix,
	       config->name, sizeof(config->name));
	*survey->where = '\0';
	APPEND(survey->where, "", "%s: line %d", config->path.text, config->number);
	survey->unsure = config->filters.unsure;
}

/* NOLINTNEXTLINE(misc-no-recursion): no more than MAX_FILES */
static bool survey_file(struct survey *survey, const char *name, struct filters *filters)
{
	struct boot *boot = survey->boot;
	AUTO_CONFIG struct config config = { 0 };

	if (++survey->file_count > MAX_FILES)
		return complain(TOO_MANY_FILES);
	if (!config_open(&config, JOINED(boot->directory.text, name), filters))
		return false;
	if (survey->file_count == 1 && strstr(config.text.bytes, DEBIAN_CONFIG))
		boot->owner = OWNED_BY_DEBIAN;
	while (config_next(&config)) {
		if (config.setting == SET_OS_PREFIX || config.setting == SET_OVERLAY_PREFIX)
			take_prefix(survey, &config);
		if (config.setting != SET_INCLUDE)
			continue;
		if (!boot->owner && !config.filters.some && !strcmp(config.name, USER_CONFIG))
			boot->owner = OWNED_BY_VOLUMIO;
		if (!survey_file(survey, config.name, &config.filters))
			return false;
	}
	*filters = config.filters;
	return true;
}

bool boot_find(struct boot *boot, struct filters filters)
{
	struct survey survey = { boot, .overlay_prefix = "overlays/" };
	const char *directory = boot->directory.text;

	if (!node_has(path_join(&boot->directory, root, "boot/firmware"), CONFIG) &&
	    !node_has(path_join(&boot->directory, root, "boot"), CONFIG))
		return complain("neither %s/boot/firmware nor %s/boot has " CONFIG, root, root);
	if (!survey_file(&survey, CONFIG, &filters))
		return false;

	/* Without that README, the firmware leaves os_prefix out. */
	if (!node_has(directory, FORMATTED("%s%sREADME", survey.os_prefix, survey.overlay_prefix)))
		*survey.os_prefix = '\0';
	path_join(&boot->overlays, directory,
		  FORMATTED("%s%s", survey.os_prefix, survey.overlay_prefix));
	if (survey.unsure ||
	    (*survey.where && access(dirname(FORMATTED("%sREADME", boot->overlays.text)), F_OK)))
		return complain("%s may move the overlays, so install this one by hand",
				survey.where);
	return true;
}
