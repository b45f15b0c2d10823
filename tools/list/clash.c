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

/* A Pi 5 names its pins, and the others number them. */
static bool lists_pin(const char *group, int number)
{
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

static bool has_pin(const char *tree, const char *device, const struct pin *pin)
{
	struct path controller, group;
	uint32_t used[MOST_CELLS];

	if (!tree_find(tree, pin->controller, &controller))
		return false;
	for (int i = node_cells(device, "pinctrl-0", used, MOST_CELLS); i--; )
		if (tree_find(controller.text, (int)used[i], &group))
			for_each_node(part, group.text)
				if (lists_pin(part.path, pin->number))
					return true;
	return false;
}

static int explain_device(const char *tree, const char *device, const char *node)
{
	struct pin pins[MOST_PINS];
	int count = pins_read(node, pins), clashes = 0;

	for (const struct pin *pin = pins; pin < pins + count; pin++)
		if (has_pin(tree, device, pin) && ++clashes)
			printf("  Clash: %s is GPIO %d, which %s has too.\n", pin->name,
			       pin->number, make_printable(FORMATTED("%s", device + strlen(tree))));
	if (!clashes)
		return 0;
	if (!starts_with(strrchr(device, '/'), "/spi"))
		puts("  Move the display's pin, or switch that device off in config.txt.");
	else if (node_has(WIRES_OF(node), "cl-gpios"))
		puts("  Take dtparam=spi=on out of config.txt, or use the overlay that ends in "
		     "-spi,\n  or move the display's pins.");
	else
		puts("  Move the display's pin.");
	return clashes;
}

/* Its own groups, and those of wires that it shares, are no clash. */
int explain_clashes(const char *node)
{
	struct path tree;
	int clashes = 0;

	if (!node_enabled(node) || !realpath(JOINED(root, TREE_PATH), tree.text))
		return 0;
	for_each_node(device, tree.text)
		if (node_has(device.path, "pinctrl-0") && node_enabled(device.path) &&
		    strcmp(device.path, node) != 0 && strcmp(device.path, WIRES_OF(node)) != 0)
			clashes += explain_device(tree.text, device.path, node);
	return clashes;
}
