/* SPDX-License-Identifier: GPL-2.0-only */
/* The pins of a chip's node, and finding nodes in the running device tree */
#ifndef DISPLAY_PINS_H
#define DISPLAY_PINS_H

#include <argz.h>
#include <libgen.h>

#include "base/command.h"
#include "glass/glass.h"

#define TREE_PATH	"sys/firmware/devicetree/base"
#define MOST_PINS	6

struct pin {
	/* As on the chip: CE, INH */
	const char *name;
	/* The phandle of its GPIO controller */
	int controller;
	int number;
};

/* The node that has a chip's wires: its own, or the one that it shares with other chips */
#define WIRES_OF(node)	(node_has(node, "ce-gpios") ? (node) : PARENT_OF(node))
#define PARENT_OF(node)	dirname(FORMATTED("%s", node))
/* The GPIO that is a chip's CE, or 0 */
int ce_number(const char *node);
/* Returns their count. A chip on a shared CE has those of the wires, too. */
int pins_read(const char *node, struct pin *pins);

/* A node, which may be a .dtbo file, and those below it, each before its children */
struct nodes {
	char *paths, *path;
	size_t size;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration */
#define for_each_below(node, top, depth) \
	for (AUTO_FREE struct nodes node = nodes_under(top, depth); \
	     (node.path = argz_next(node.paths, node.size, node.path));)
/* The kernel takes no deeper tree. A chip is in a fragment, its __overlay__ and an onnn,ccb. */
#define for_each_node(node, top)	for_each_below(node, top, 64)
#define for_each_chip(chip, top)	for_each_below(chip, top, 4) if (glass_chip(chip.path))
/* NOLINTEND(bugprone-macro-parentheses) */
struct nodes nodes_under(const char *top, int depth);
int count_chips(const char *top);

/* The top of the tree, with no links in the path. Empty if there is no tree. */
const char *tree_top(void);
/* A node's path from the top, and whether it is another node or below that */
#define IN_TREE(node)		((node) + strlen(tree_top()))
#define IS_UNDER(node, top)	starts_with(JOINED(node, ""), JOINED(top, ""))
/* The node that has a phandle. Empty if none has. */
const char *tree_find(int phandle);
bool node_enabled(const char *node);

#endif
