/* SPDX-License-Identifier: GPL-2.0-only */
/* The pins of a chip's node, and finding nodes in the running device tree */
#ifndef COMMON_PINS_H
#define COMMON_PINS_H

#include <fts.h>
#include <libgen.h>

#include "command.h"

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
/* The GPIO's number in such a property of a node, or 0 */
int pin_number(const char *node, const char *property);
/* Returns their count. A chip on a shared CE has those of the wires, too. */
int pins_read(const char *node, struct pin *pins);

/* A node and all below it, each before its children */
struct walk {
	FTS *tree;
	const char *path;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration */
#define for_each_node(node, top) \
	for (CLEANUP(walk_end) struct walk node = { NULL, top }; walk_next(&node);)
/* NOLINTEND(bugprone-macro-parentheses) */
bool walk_next(struct walk *walk);
void walk_end(struct walk *walk);

/* The top of the tree, with no links in the path. Empty if there is no tree. */
const char *tree_top(void);
/* A node's path from the top, and whether it is another node or below that */
#define IN_TREE(node)		((node) + strlen(tree_top()))
#define IS_UNDER(node, top)	starts_with(JOINED(node, ""), JOINED(top, ""))
/* The node that has a phandle. Empty if none has. */
const char *tree_find(int phandle);
bool node_enabled(const char *node);

#endif
