// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pins that are in another device's pin group. The kernel notices that only if the display has
 * a group too, which older overlays lack: the later of the two then takes the pin in silence.
 */

#include <stdlib.h>
#include <string.h>

#include "clash.h"
#include "common/display.h"
#include "common/pins.h"
#include "glass/utf8.h"

#define MOST_CELLS	64

struct search {
	struct path tree;
	const char *node;
	struct pin pins[MOST_PINS];
	int pin_count, clashes;
	/* The pin that is looked for, and the device whose groups are looked in */
	const struct pin *pin;
	const char *device;
};

/* A Pi 5 names its pins, and the others number them. */
static bool lists_pin(const char *group, void *context)
{
	int number = ((const struct search *)context)->pin->number;
	const char *name = FORMATTED("gpio%d", number);
	char names[VALUE_SIZE];
	uint32_t cells[MOST_CELLS];
	int size = node_read(group, "pins", names, sizeof(names));

	for (int i = node_cells(group, "brcm,pins", cells, MOST_CELLS); i--; )
		if (cells[i] == (uint32_t)number)
			return true;
	for (const char *at = names; at < names + size; at += strlen(at) + 1)
		if (!strcmp(at, name))
			return true;
	return false;
}

static bool is_group_with_pin(const char *group, void *context)
{
	const struct search *search = context;
	int phandle = node_int(group, "phandle", -1);
	uint32_t used[MOST_CELLS];

	for (int i = node_cells(search->device, "pinctrl-0", used, MOST_CELLS); i--; )
		if (used[i] == (uint32_t)phandle)
			return tree_search(group, lists_pin, context);
	return false;
}

static void advise(const struct search *search, const char *device)
{
	if (!starts_with(strrchr(device, '/'), "/spi"))
		puts("  Move the display's pin, or switch that device off in config.txt.");
	else if (node_has(WIRES_OF(search->node), "cl-gpios"))
		puts("  Take dtparam=spi=on out of config.txt, or use the overlay that ends in -spi,\n"
		     "  or move the display's pins.");
	else
		puts("  Move the display's pin.");
}

static bool visit(const char *device, void *context)
{
	struct search *search = context;
	int before = search->clashes;
	char *name = make_printable(FORMATTED("%s", device + strlen(search->tree.text)));
	struct path controller;

	/* Its own groups, and those of wires that it shares, are no clash. */
	if (!node_has(device, "pinctrl-0") || !node_enabled(device) ||
	    !strcmp(device, search->node) ||
	    (node_has(device, "ce-gpios") && starts_with(search->node, device) &&
	     search->node[strlen(device)] == '/'))
		return false;

	search->device = device;
	for (int i = 0; i < search->pin_count; i++) {
		search->pin = &search->pins[i];
		if (!tree_find(search->tree.text, search->pin->controller, &controller) ||
		    !tree_search(controller.text, is_group_with_pin, search))
			continue;
		printf("  Clash: %s is GPIO %d, which %s has too.\n", search->pin->name,
		       search->pin->number, name);
		search->clashes++;
	}
	if (search->clashes > before)
		advise(search, device);
	return false;
}

int explain_clashes(const char *root, const char *node)
{
	struct search search = { .node = node };

	search.pin_count = pins_read(node, search.pins);
	if (node_enabled(node) && realpath(JOINED(root, TREE_PATH), search.tree.text))
		tree_search(search.tree.text, visit, &search);
	return search.clashes;
}
