// SPDX-License-Identifier: GPL-2.0-only

#include <envz.h>
#include <stdlib.h>

#include "tree.h"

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
