/* SPDX-License-Identifier: GPL-2.0-only */
/* Finding nodes in a device tree */
#ifndef BASE_TREE_H
#define BASE_TREE_H

#include <argz.h>
#include <libgen.h>

#include "command.h"

#define TREE_PATH	"sys/firmware/devicetree/base"
#define PARENT_OF(node)	dirname(FORMATTED("%s", node))

/* A node, which may be a .dtbo file, and those below it, each before its children */
struct nodes {
	char *paths, *path;
	size_t size;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration */
#define for_each_below(node, top, depth) \
	for (AUTO_FREE struct nodes node = nodes_under(top, depth); \
	     (node.path = argz_next(node.paths, node.size, node.path));)
/* The kernel takes no deeper tree. */
#define for_each_node(node, top)	for_each_below(node, top, 64)
/* NOLINTEND(bugprone-macro-parentheses) */
struct nodes nodes_under(const char *top, int depth);

/* The top of the tree, with no links in the path. Empty if there is no tree. */
const char *tree_top(void);
/* A node's path from the top, and whether it is another node or below that */
#define IN_TREE(node)		((node) + strlen(tree_top()))
#define IS_UNDER(node, top)	starts_with(JOINED(node, ""), JOINED(top, ""))
/* The node that has a phandle. Empty if none has. */
const char *tree_find(int phandle);
bool node_enabled(const char *node);

#endif
