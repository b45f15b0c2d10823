// SPDX-License-Identifier: GPL-2.0-only
/* A filter replaces the last of its own type, and adds to those of other types until [all]. */

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#include "base/command.h"
#include "filters.h"

#define BOARD_TYPE	"[board-type="

/* The first whose name fits is the board. Its type is that of its revision code. */
static const struct board {
	const char *name;
	int type;
	const char *filters;
} boards[] = {
	{ "Model A*[P+]", 0x02, "[pi1]" }, { "Model A", 0x00, "[pi1]" },
	{ "Model B*[P+]", 0x03, "[pi1]" }, { "Model B", 0x01, "[pi1]" },
	{ "2 ", 0x04, "[pi2]" },
	{ "3 Model A", 0x0e, "[pi3][pi3+]" }, { "3*[P+]", 0x0d, "[pi3][pi3+]" },
	{ "3 ", 0x08, "[pi3]" },
	{ "400", 0x13, "[pi4][pi400]" }, { "4 ", 0x11, "[pi4]" },
	{ "500", 0x19, "[pi5][pi500]" }, { "5 ", 0x17, "[pi5]" },
	{ "Zero 2", 0x12, "[pi0][pi0w][pi02]" }, { "Zero W", 0x0c, "[pi0][pi0w]" },
	{ "Zero", 0x09, "[pi0]" },
	{ "Compute Module 0", 0x1b, "[pi0][pi0w][pi02][cm0]" },
	{ "Compute Module Rev", 0x06, "[pi1][cm1]" },
	{ "Compute Module 3*[P+]", 0x10, "[pi3][pi3+][cm3][cm3+]" },
	{ "Compute Module 3", 0x0a, "[pi3][cm3]" },
	{ "Compute Module 4S", 0x15, "[pi4][cm4s]" }, { "Compute Module 4", 0x14, "[pi4][cm4]" },
	{ "Compute Module 5 Lite", 0x1a, "[pi5][cm5]" }, { "Compute Module 5", 0x18, "[pi5][cm5]" },
};

static bool is_other_model(const char *model, const char *line)
{
	for (const struct board *board = boards; board < boards + ARRAY_SIZE(boards); board++) {
		if (fnmatch(FORMATTED("Raspberry Pi %s*", board->name), model, 0))
			continue;
		if (starts_with_nocase(line, BOARD_TYPE))
			return strtol(line + strlen(BOARD_TYPE), NULL, 0) != board->type;
		return !strcasestr(board->filters,
				   FORMATTED("%.*s]", (int)strcspn(line, "]"), line));
	}
	return false;
}

void filters_add(struct filters *filters, const char *line)
{
	filters->some = true;
	if (starts_with_nocase(line, "[all]"))
		*filters = (struct filters) { filters->model, filters->serial };
	else if (starts_with_nocase(line, "[none]"))
		filters->none = true;
	else if (starts_with_nocase(line, "[0x"))
		filters->other_serial = *filters->serial &&
					(uint32_t)strtoull(line + 1, NULL, 16) !=
					(uint32_t)strtoull(filters->serial, NULL, 16);
	else if (matches(line, "[[]pi*|[[]cm*") || starts_with_nocase(line, BOARD_TYPE))
		filters->other_model = is_other_model(filters->model, line);
	else if (starts_with_nocase(line, "[tryboot]"))
		filters->tryboot = true;
	else
		filters->unsure = true;
}
