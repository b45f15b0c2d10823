/* SPDX-License-Identifier: GPL-2.0-only */
/* The chips of a device tree, and their pins */
#ifndef DISPLAY_PINS_H
#define DISPLAY_PINS_H

#include "base/tree.h"
#include "glass/glass.h"

#define MAX_GPIOS	6

struct pin {
	/* As on the chip: CE, INH */
	const char *name;
	/* The phandle of its GPIO controller */
	int controller;
	int number;
};

/* The node that has a chip's wires: its own, or the one that it shares with other chips */
#define WIRES_OF(node)	(node_has(node, "ce-gpios") ? (node) : PARENT_OF(node))
/* The GPIO that is a chip's CE, or 0 */
int ce_number(const char *node);
/* Returns their count. A chip on a shared CE has those of the wires, too. */
int pins_read(const char *node, struct pin *pins);

/* A chip is at most in a fragment, its __overlay__ and an onnn,ccb. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a declaration */
#define for_each_chip(chip, top)	for_each_below(chip, top, 4) if (glass_chip(chip.path))
int count_chips(const char *top);

#endif
