/* SPDX-License-Identifier: GPL-2.0-only */
/* A Raspberry Pi's config.txt, as its firmware reads it on one board */
#ifndef MAP_CONFIG_H
#define MAP_CONFIG_H

#include "base/command.h"
#include "filters.h"

/* The firmware ignores the rest of a line. */
#define CONFIG_COLUMNS	98

enum setting {
	SET_OTHER, SET_OVERLAY, SET_PARAMETER, SET_INCLUDE, SET_OS_PREFIX, SET_OVERLAY_PREFIX,
};

struct config {
	struct path path;
	struct text text;
	struct filters filters;

	/* The latest setting: its line's number, and its bytes up to a comment or line end */
	enum setting setting;
	int number;
	size_t start, end;
	/* Of an overlay or a file, and the parameters after that */
	char name[CONFIG_COLUMNS + 1], parameters[CONFIG_COLUMNS + 1];
	/* The overlay's parameter "ce", from this line or a dtparam after it, or -1 */
	int ce;
};

/* A file that does not exist is empty. False when it has said why not. */
bool config_open(struct config *config, const char *path, const struct filters *filters);
void config_close(struct config *config);
#define AUTO_CONFIG	CLEANUP(config_close)
/* Goes to the next setting that may hold for the board. False at the end. */
bool config_next(struct config *config);

#endif
