// SPDX-License-Identifier: GPL-2.0-only
/* The pins of a chip's node, and finding nodes in the running device tree */

#include <envz.h>
#include <stdlib.h>
#include <string.h>

#include "pins.h"

int pin_number(const char *node, const char *property)
{
	uint32_t cells[2] = { 0 };

	node_cells(node, property, cells, 2);
	return (int)cells[1];
}

int pins_read(const char *node, struct pin *pins)
{
	static const char *const names[MOST_PINS][2] = {
		{ "ce-gpios", "CE" }, { "cl-gpios", "CL" }, { "di-gpios", "DI" },
		{ "do-gpios", "DO" }, { "inh-gpios", "INH" }, { "reset-gpios", "RES" },
	};
	const char *wires = WIRES_OF(node);
	int count = 0;

	for (int i = 0; i < MOST_PINS; i++) {
		uint32_t cells[2];

		if (node_cells(node, names[i][0], cells, 2) == 2 ||
		    node_cells(wires, names[i][0], cells, 2) == 2)
			pins[count++] = (struct pin) { names[i][1], (int)cells[0], (int)cells[1] };
	}
	return count;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
	return strverscmp((*a)->fts_name, (*b)->fts_name);
}

bool walk_next(struct walk *walk)
{
	const FTSENT *entry;

	if (!walk->tree)
		walk->tree = fts_open((char *[]) { (char *)walk->path, NULL },
				      FTS_PHYSICAL | FTS_NOCHDIR | FTS_NOSTAT, by_name);
	do
		entry = walk->tree ? fts_read(walk->tree) : NULL;
	while (entry && entry->fts_info != FTS_D);
	walk->path = entry ? entry->fts_path : NULL;
	return entry;
}

void walk_end(struct walk *walk)
{
	if (walk->tree)
		fts_close(walk->tree);
}

const char *tree_top(void)
{
	static char *top;

	top = top ?: realpath(JOINED(root, TREE_PATH), NULL);
	return top ?: "";
}

/* The tree is read once, as that takes hundreds of directories. */
const char *tree_find(int phandle)
{
	static char *paths;
	static size_t size;

	if (!paths)
		for_each_node(node, tree_top())
			if (node_has(node.path, "phandle"))
				envz_add(&paths, &size,
					 FORMATTED("%d", node_int(node.path, "phandle", 0)),
					 node.path);
	return envz_get(paths, size, FORMATTED("%d", phandle)) ?: "";
}

bool node_enabled(const char *node)
{
	const char *status = NODE_TEXT(node, "status");

	return !*status || starts_with(status, "ok");
}
