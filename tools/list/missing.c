// SPDX-License-Identifier: GPL-2.0-only
/* Why a display is not there: its node, the module, its bus, or the probe */

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "clash.h"
#include "common/display.h"
#include "common/pins.h"
#include "glass/utf8.h"
#include "missing.h"

#define MESSAGE_SIZE	1024

static struct path tree;

/* Finds the entry of a directory whose link leads to the node. */
static bool find_user(const char *directory, const char *link, const char *node, char *name)
{
	struct path target;

	for_each_child(child, JOINED(root, directory))
		if (realpath(JOINED(child.path.text, link), target.text) &&
		    !strcmp(target.text, node))
			return snprintf(name, NAME_MAX + 1, "%s", child.name);
	return false;
}

/* The probe's own error says more than the driver core's line that follows it. */
static bool read_log(const char *device, char *message)
{
	int log = open(JOINED(root, "dev/kmsg"), O_RDONLY | O_NONBLOCK);
	AUTO_FILE FILE *file = log < 0 ? NULL : fdopen(log, "r");
	/* The kernel gives whole records, and none to a buffer that is too small. */
	static char buffer[1 << 14];
	char line[2 * MESSAGE_SIZE];

	if (file)
		setvbuf(file, buffer, _IOFBF, sizeof(buffer));
	while (file && fgets(line, sizeof(line), file)) {
		const char *start = strstr(line, FORMATTED("lc758xx %s: ", device));

		if (start && (!*message || !strstr(start, "probe with driver")))
			snprintf(message, MESSAGE_SIZE, "%.*s", (int)strcspn(start, "\n"), start);
	}
	return file;
}

static bool has_line(const char *name, const char *part, char *line)
{
	AUTO_FILE FILE *file = fopen(JOINED(root, name), "re");

	while (file && fgets(line, MESSAGE_SIZE, file))
		if (strstr(line, part))
			return true;
	return false;
}

static void explain_module(void)
{
	char line[MESSAGE_SIZE];
	struct utsname system;

	uname(&system);
	if (has_line(FORMATTED("lib/modules/%s/modules.dep", system.release), "/lc758xx.ko", line))
		puts("the module is not loaded. Try: sudo modprobe lc758xx");
	else
		printf("the module is not loaded, and is not installed for kernel %s.\n",
		       system.release);
}

static void explain_probe(const char *device)
{
	char message[MESSAGE_SIZE] = "", line[MESSAGE_SIZE];
	const char *start = FORMATTED("%s\t", device);
	bool readable = read_log(device, message);

	if (has_line("sys/kernel/debug/devices_deferred", start, line) && starts_with(line, start))
		printf("the probe waits for a GPIO controller or a supply.\n  %s", line);
	else if (*message)
		printf("the probe failed.\n  %s\n", make_printable(message));
	else if (!readable)
		puts("the driver has not taken it. Run this with sudo to see the probe's error.");
	else
		puts("the driver has not taken it, and the kernel's log does not say why.");
}

static bool find_device(const char *node, char *device)
{
	return find_user("sys/bus/platform/devices", "of_node", node, device) ||
	       find_user("sys/bus/spi/devices", "of_node", node, device);
}

static void explain(const char *node, const struct chip_spec *spec)
{
	char device[NAME_MAX + 1];
	struct path wires;

	printf("%s (%s) has no display: ", node + strlen(tree.text), spec->name);
	if (!node_enabled(node))
		printf("its status is \"%s\".\n", make_printable(NODE_TEXT(node, "status")));
	else if (!node_has(root, CLASS_PATH))
		explain_module();
	/* A chip on a shared CE is a device only once its wires have been probed. */
	else if (find_device(node, device) ||
		 (node_has(wires_of(node, &wires), "ce-gpios") && find_device(wires.text, device)))
		explain_probe(device);
	else
		puts("the kernel made no device of it. Its SPI controller is off or has no\n"
		     "  driver, or another node has its chip select.");
}

int explain_missing(void)
{
	char name[NAME_MAX + 1];
	int count = 0;

	if (!realpath(JOINED(root, TREE_PATH), tree.text))
		return 0;
	for_each_node(node, tree.text) {
		if (!glass_chip(node.path) ||
		    find_user(CLASS_PATH, "device/of_node", node.path, name))
			continue;
		explain(node.path, glass_chip(node.path));
		explain_clashes(node.path);
		count++;
	}
	return count;
}
