// SPDX-License-Identifier: GPL-2.0-only
/*
 * Pins that are in another device's pin group. The kernel notices that only if the display has
 * a group too, which older overlays lack: the later of the two then takes the pin in silence.
 */

#include <string.h>

#include "base/utf8.h"
#include "clash.h"
#include "display/pins.h"

#define MAX_CELLS	64

/* The devices that have pin groups. Each pin is a line such as "gpio25 GROUP/". */
static struct device {
	struct device *next;
	char *path;
	struct text pins;
} *devices;

/* A Pi 5 names its pins, and the others number them. */
static void print_pins(const char *group, FILE *out)
{
	char names[VALUE_SIZE];
	uint32_t cells[MAX_CELLS];
	int size = node_read(group, "pins", names, sizeof(names));

	for (int i = node_cells(group, "brcm,pins", cells, MAX_CELLS); i--; )
		fprintf(out, "\ngpio%u %s/", cells[i], group);
	for (const char *at = names; at < names + size; at += strlen(at) + 1)
		fprintf(out, "\n%s %s/", at, group);
}

static void read_devices(struct device **link)
{
	uint32_t used[MAX_CELLS];

	for_each_node(node, tree_top()) {
		if (!node_has(node.path, "pinctrl-0") || !node_enabled(node.path))
			continue;
		*link = allocate(sizeof(**link));
		(*link)->path = need(strdup(node.path));
		text_open(&(*link)->pins);
		for (int i = node_cells(node.path, "pinctrl-0", used, MAX_CELLS); i--; )
			for_each_node(part, tree_find((int)used[i]))
				print_pins(part.path, (*link)->pins.file);
		text_close(&(*link)->pins);
		link = &(*link)->next;
	}
}

static void advise(const char *device, const char *wires)
{
	if (!starts_with(strrchr(device, '/'), "/spi"))
		puts("  Move the display's pin, or switch that device off in config.txt.");
	else if (node_has(wires, "cl-gpios"))
		puts("  Take dtparam=spi=on out of config.txt, or use the overlay that ends in "
		     "-spi,\n  or move the display's pins.");
	else
		puts("  Move the display's pin.");
}

/* Its own groups, and those of wires that it shares, are no clash. */
int explain_clashes(const char *node)
{
	static bool known;
	const char *wires = WIRES_OF(node);
	char lines[MAX_GPIOS][PATH_MAX];
	struct pin pins[MAX_GPIOS];
	int count = node_enabled(node) ? pins_read(node, pins) : 0, clashes = 0;

	if (!known)
		read_devices(&devices);
	known = true;
	for (int i = 0; i < count; i++)
		snprintf(lines[i], PATH_MAX, "\ngpio%d %s/", pins[i].number,
			 *tree_find(pins[i].controller) ? tree_find(pins[i].controller) : "none");
	for (const struct device *device = devices; device; device = device->next) {
		int before = clashes;

		if (!strcmp(device->path, node) || !strcmp(device->path, wires))
			continue;
		for (int i = 0; i < count; i++)
			if (strstr(device->pins.bytes, lines[i]) && ++clashes)
				printf("  Clash: %s is GPIO %d, which %s has too.\n", pins[i].name,
				       pins[i].number,
				       make_printable(FORMATTED("%s", IN_TREE(device->path))));
		if (clashes > before)
			advise(device->path, wires);
	}
	return clashes;
}
