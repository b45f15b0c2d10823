// SPDX-License-Identifier: GPL-2.0-only
/* The bytes are kept as they are, so that a change touches one line and nothing else. */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/replace.h"
#include "base/utf8.h"
#include "config.h"

bool config_open(struct config *config, const char *path, const struct filters *filters)
{
	*config = (struct config) { .filters = *filters };
	/* A link stays a link. */
	if (!realpath(path, config->path.text))
		snprintf(config->path.text, sizeof(config->path.text), "%s", path);
	if (!read_file(config->path.text, &config->text) && errno != ENOENT)
		return complain("cannot read %s: %m", path);
	return strlen(config->text.bytes) == config->text.size ||
	       complain("%s has a NUL in it, as UTF-16 has; the Pi reads only plain text", path);
}

void config_close(struct config *config)
{
	free(config->text.bytes);
}

static bool next_line(struct config *config)
{
	char *bytes = config->text.bytes, *at = bytes + config->end;
	bool commented;

	at += config->number ? strcspn(at, "\r\n") : 0;
	if (config->number++)
		at += starts_with_nocase(at, "\r\n") ? 2 : !!*at;
	else
		at = skip_byte_order_mark(at);
	at += strspn(at, " \t");
	config->start = at - bytes;
	config->end = config->start + strcspn(at, "\r\n#");
	commented = bytes[config->end] == '#' && *at != '#';
	while (commented && isblank((unsigned char)bytes[config->end - 1]))
		config->end--;
	if (*at == '[')
		filters_add(&config->filters, at);
	return *at;
}

/* Returns what follows "key=" or "key " in the line, and notes what kind of key that is. */
static char *take_key(struct config *config, char *line)
{
	static const struct {
		const char *key;
		enum setting setting;
	} keys[] = {
		{ "dtoverlay", SET_OVERLAY }, { "device_tree_overlay", SET_OVERLAY },
		{ "dtparam", SET_PARAMETER }, { "device_tree_param", SET_PARAMETER },
		{ "include", SET_INCLUDE }, { "overlay_prefix", SET_OVERLAY_PREFIX },
		{ "os_prefix", SET_OS_PREFIX },
	};
	const char *key = strsep(&line, "= \t");

	config->setting = SET_OTHER;
	for (int i = 0; i < ARRAY_SIZE(keys) && line; i++)
		if (!strcasecmp(key, keys[i].key))
			config->setting = keys[i].setting;
	return line ? trim(line + strspn(line, "= \t")) : NULL;
}

static bool next_setting(struct config *config)
{
	while (next_line(config)) {
		char line[CONFIG_COLUMNS + 1], *value;

		snprintf(line, sizeof(line), "%s", config->text.bytes + config->start);
		line[strcspn(line, "\r\n#")] = '\0';
		value = take_key(config, line);
		if (!config->setting || config->filters.other_model ||
		    config->filters.other_serial || config->filters.none)
			continue;
		snprintf(config->name, sizeof(config->name), "%s",
			 config->setting == SET_PARAMETER ? "" : strsep(&value, ",: \t"));
		snprintf(config->parameters, sizeof(config->parameters), "%s", value ?: "");
		return true;
	}
	return false;
}

/* A dtparam is the overlay's until the next dtoverlay, which may be empty. */
static int find_ce(const struct config *config)
{
	struct config ahead = *config;
	int ce = -1;

	do
		for (char *rest = ahead.parameters, *one; (one = strsep(&rest, ", \t"));)
			if (starts_with_nocase(one, "ce="))
				ce = (int)strtol(one + strlen("ce="), NULL, 0);
	while (next_setting(&ahead) && ahead.setting != SET_OVERLAY);
	return ce;
}

bool config_next(struct config *config)
{
	char *name = config->name, *slash;

	do
		if (!next_setting(config))
			return false;
	while (!*name && config->setting != SET_OS_PREFIX && config->setting != SET_OVERLAY_PREFIX);
	if (config->setting != SET_OVERLAY)
		return true;
	/* It may be named as a file: overlays/name.dtbo. */
	slash = strrchr(name, '/');
	if (slash)
		memmove(name, slash + 1, strlen(slash));
	if (strstr(name, ".dtb"))
		*strstr(name, ".dtb") = '\0';
	config->ce = find_ce(config);
	return true;
}
