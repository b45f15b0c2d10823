// SPDX-License-Identifier: GPL-2.0-only
/* Why a display is not there: its node, the module, its bus, or the probe */

#include <envz.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "base/utf8.h"
#include "clash.h"
#include "display/display.h"
#include "display/pins.h"
#include "missing.h"

#define MESSAGE_SIZE	1024

/* The names of displays and devices, each by its link and the node that this leads to */
static char *users;
static size_t users_size;
/* The driver's lines of the kernel's log. It has no bytes if that cannot be read. */
static struct text messages;

static void add_users(const char *directory, const char *link)
{
	struct path node;

	for_each_child(child, JOINED(root, directory))
		if (realpath(JOINED(child.path.text, link), node.text) &&
		    IS_UNDER(node.text, tree_top()))
			envz_add(&users, &users_size, JOINED(link, IN_TREE(node.text)), child.name);
}

static const char *user_of(const char *link, const char *node)
{
	return envz_get(users, users_size, JOINED(link, IN_TREE(node)));
}

static void read_log(void)
{
	int log = open(JOINED(root, "dev/kmsg"), O_RDONLY | O_NONBLOCK);
	AUTO_FILE FILE *file = log < 0 ? NULL : fdopen(log, "r");
	/* The kernel gives whole records, and none to a buffer that is too small. */
	static char buffer[1 << 14];
	char line[2 * MESSAGE_SIZE];

	if (!file)
		return;
	setvbuf(file, buffer, _IOFBF, sizeof(buffer));
	text_open(&messages);
	while (fgets(line, sizeof(line), file))
		if (strstr(line, "lc758xx "))
			fputs(line, messages.file);
	text_close(&messages);
}

/* The probe's own error says more than the driver core's line that follows it. */
static void find_message(const char *device, char *message)
{
	const char *start = FORMATTED("lc758xx %s: ", device);

	for (const char *at = messages.bytes; at && (at = strstr(at, start));
	     at = strchr(at, '\n')) {
		const char *line = FORMATTED("%.*s", (int)strcspn(at, "\n"), at);

		if (!*message || !strstr(line, "probe with driver"))
			snprintf(message, MESSAGE_SIZE, "%s", line);
	}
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

	find_message(device, message);
	if (has_line("sys/kernel/debug/devices_deferred", start, line) && starts_with(line, start))
		printf("the probe waits for a GPIO controller or a supply.\n  %s", line);
	else if (*message)
		printf("the probe failed.\n  %s\n", make_printable(message));
	else if (!messages.bytes)
		puts("the driver has not taken it. Run this with sudo to see the probe's error.");
	else
		puts("the driver has not taken it, and the kernel's log does not say why.");
}

static void explain(const char *node, const struct chip_spec *spec)
{
	const char *device = user_of("of_node", node), *wires = WIRES_OF(node);

	/* A chip on a shared CE is a device only once its wires have been probed. */
	if (!device && node_has(wires, "ce-gpios"))
		device = user_of("of_node", wires);
	printf("%s (%s) has no display: ", IN_TREE(node), spec->name);
	if (!node_enabled(node))
		printf("its status is \"%s\".\n", make_printable(NODE_TEXT(node, "status")));
	else if (!node_has(root, CLASS_PATH))
		explain_module();
	else if (device)
		explain_probe(device);
	else
		puts("the kernel made no device of it. Its SPI controller is off or has no\n"
		     "  driver, or another node has its chip select.");
}

int explain_missing(void)
{
	int count = 0;

	add_users(CLASS_PATH, "device/of_node");
	for_each_node(node, tree_top()) {
		if (!glass_chip(node.path) || user_of("device/of_node", node.path))
			continue;
		if (!count++) {
			add_users("sys/bus/spi/devices", "of_node");
			add_users("sys/bus/platform/devices", "of_node");
			read_log();
		}
		explain(node.path, glass_chip(node.path));
		explain_clashes(node.path);
	}
	return count;
}
