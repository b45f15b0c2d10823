// SPDX-License-Identifier: GPL-2.0-only
/* The pins of a chip's node, and finding nodes in the running device tree */

#include <string.h>

#include "command.h"
#include "pins.h"

struct wanted {
	int phandle;
	struct path *node;
};

const char *wires_of(const char *node, struct path *wires)
{
	snprintf(wires->text, PATH_MAX, "%s", node);
	if (!node_has(node, "ce-gpios"))
		*strrchr(wires->text, '/') = '\0';
	return wires->text;
}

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

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the device tree */
bool tree_search(const char *node, bool (*visit)(const char *node, void *context), void *context)
{
	if (visit(node, context))
		return true;
	for_each_child(child, node)
		if (child.is_directory && tree_search(child.path.text, visit, context))
			return true;
	return false;
}

static bool has_phandle(const char *node, void *context)
{
	const struct wanted *wanted = context;

	snprintf(wanted->node->text, PATH_MAX, "%s", node);
	return node_int(node, "phandle", -1) == wanted->phandle;
}

bool tree_find(const char *tree, int phandle, struct path *node)
{
	/* It is mostly the GPIO controller again, and a search reads hundreds of directories. */
	static struct path last;

	*node = last;
	if (!starts_with(last.text, tree) || node_int(last.text, "phandle", -1) != phandle) {
		if (!tree_search(tree, has_phandle, &(struct wanted) { phandle, node }))
			return false;
		last = *node;
	}
	return true;
}

bool node_enabled(const char *node)
{
	const char *status = NODE_TEXT(node, "status");

	return !*status || starts_with(status, "ok");
}
