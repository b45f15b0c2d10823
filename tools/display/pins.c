// SPDX-License-Identifier: GPL-2.0-only
/* The pins of a chip's node, and finding nodes in the running device tree */

#include <envz.h>
#include <stdlib.h>

#include "pins.h"

int ce_number(const char *node)
{
	uint32_t cells[2] = { 0 };

	node_cells(WIRES_OF(node), "ce-gpios", cells, 2);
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

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than `depth` */
static void add_nodes(struct nodes *nodes, const char *node, int depth)
{
	argz_add(&nodes->paths, &nodes->size, node);
	for_each_child(child, node)
		if (child.is_directory && depth)
			add_nodes(nodes, child.path.text, depth - 1);
}

struct nodes nodes_under(const char *top, int depth)
{
	struct nodes nodes = { 0 };

	if (*top)
		add_nodes(&nodes, top, depth);
	return nodes;
}

int count_chips(const char *top)
{
	int count = 0;

	for_each_chip(chip, top)
		count++;
	return count;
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
