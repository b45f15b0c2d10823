// SPDX-License-Identifier: GPL-2.0-only
/* The running display's node, without its glass, as the source of an overlay */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "overlay.h"

#define PROPERTY	"\t\t\t\t"
#define MOST_CELLS	(VALUE_SIZE / 4)

struct writer {
	const struct display *display;
	/* The top of the device tree, with no links in the path */
	struct path tree;
	FILE *out;
};

static bool ends_with(const char *text, const char *end)
{
	return strlen(text) >= strlen(end) && !strcmp(text + strlen(text) - strlen(end), end);
}

/* On a Pi the shorter label is the one that every model has: gpio, not rp1_gpio. But not spi. */
static bool is_better(const char *label, const char *best)
{
	return !*best || !strcmp(best, "spi") ||
	       (strlen(label) < strlen(best) && strcmp(label, "spi") != 0);
}

/* Finds a label by its node's path, or if that is NULL by its phandle. */
static bool find_label(const struct writer *writer, int phandle, const char *node, char *label)
{
	struct path symbols, target;
	struct children names;

	names = node_children(path_join(&symbols, writer->tree.text, "__symbols__"));
	label[0] = '\0';
	for (int i = 0; i < names.count; i++) {
		const char *name = names.entries[i]->d_name;
		char path[PATH_MAX];

		if (*node_text(symbols.text, name, path, sizeof(path)) != '/' ||
		    !is_better(name, label))
			continue;
		path_join(&target, writer->tree.text, path + 1);
		if (node ? !strcmp(node, target.text) :
			   node_int(target.text, "phandle", -1) == phandle)
			snprintf(label, NAME_MAX + 1, "%s", name);
	}
	children_free(&names);
	return *label;
}

static void print_fragment(const struct writer *writer, int index, const char *node)
{
	const char *path = node + strlen(writer->tree.text);
	char label[NAME_MAX + 1];

	fprintf(writer->out, "\n\tfragment@%d {\n", index);
	if (find_label(writer, 0, node, label)) {
		fprintf(writer->out, "\t\ttarget = <&%s>", label);
	} else {
		fputs("\t\ttarget-path = ", writer->out);
		print_string(*path ? path : "/", writer->out);
	}
	fputs(";\n\n\t\t__overlay__ {\n", writer->out);
}

/* Phandles become labels. Returns false if one has none. */
static bool print_cells(const struct writer *writer, const char *name, FILE *out)
{
	bool gpios = ends_with(name, "-gpios");
	bool refers = gpios || ends_with(name, "-supply") || starts_with(name, "pinctrl-");
	uint32_t cells[MOST_CELLS];
	int count = node_cells(writer->display->node.text, name, cells, MOST_CELLS);
	char label[NAME_MAX + 1];

	for (int i = 0; i < count; i++) {
		fputs(i ? " " : "<", out);
		/* Each of a display's GPIO properties has one pin. */
		if (!refers || (gpios && i))
			fprintf(out, "%u", cells[i]);
		else if (find_label(writer, (int)cells[i], NULL, label))
			fprintf(out, "&%s", label);
		else
			return false;
	}
	fputc('>', out);
	return true;
}

static bool print_value(const struct writer *writer, const char *name, const char *value, int size,
			FILE *out)
{
	if (!strcmp(name, "compatible") || !strcmp(name, "label") || ends_with(name, "-names") ||
	    size % 4) {
		for (const char *at = value; at < value + size; at += strlen(at) + 1) {
			fputs(at > value ? ", " : "", out);
			print_string(at, out);
		}
		return true;
	}
	return !size || print_cells(writer, name, out);
}

static bool copy_property(const struct writer *writer, const char *name)
{
	char value[VALUE_SIZE];
	int size = node_read(writer->display->node.text, name, value, sizeof(value));
	struct text text;
	bool whole;

	/* A child node cannot be read. */
	if (size < 0)
		return true;
	whole = print_value(writer, name, value, size, text_open(&text));
	text_close(&text);
	if (whole)
		fprintf(writer->out, PROPERTY "%s%s%s;\n", name, size ? " = " : "", text.bytes);
	free(text.bytes);

	if (!whole && ends_with(name, "-gpios"))
		return complain("the controller of %s has no label for an overlay to name", name);
	if (!whole)
		complain("the overlay will lack %s, whose node has no label; add it by hand", name);
	return true;
}

static bool is_copied(const struct display *display, const char *name)
{
	static const char *const others[] = {
		"name", "phandle", "linux,phandle", "status", "#address-cells", "#size-cells",
		"compatible", "onnn,duty", "onnn,bias", "onnn,contrast", "onnn,double-frame-rate",
	};

	for (int i = 0; i < ARRAY_SIZE(others); i++)
		if (!strcmp(name, others[i]))
			return false;
	return strcmp(name, "reg") != 0 || display_on_spi(display);
}

/* As they are now, since they are what makes the glass readable */
static void print_settings(const struct writer *writer)
{
	const struct display *display = writer->display;
	const char *directory = display->directory.text;
	char value[16];

	if (spec_has(display->spec, F_DT))
		fprintf(writer->out, PROPERTY "onnn,duty = <%d>;\n", display_duty(display));
	if (starts_with(node_text(directory, "bias", value, sizeof(value)), "1/"))
		fprintf(writer->out, PROPERTY "onnn,bias = <%s>;\n", value + 2);
	if (isdigit((unsigned char)*node_text(directory, "contrast", value, sizeof(value))))
		fprintf(writer->out, PROPERTY "onnn,contrast = <%s>;\n", value);
	if (!strcmp(node_text(directory, "frame_rate", value, sizeof(value)), "double"))
		fputs(PROPERTY "onnn,double-frame-rate;\n", writer->out);
}

static bool print_node(const struct writer *writer, const char *parent)
{
	const struct display *display = writer->display;
	struct children names = node_children(display->node.text);
	uint32_t ce[2] = { 0 };
	bool copied;

	print_fragment(writer, 0, parent);
	node_cells(display->node.text, "ce-gpios", ce, 2);
	if (display_on_spi(display))
		fprintf(writer->out, "\t\t\tstatus = \"okay\";\n\t\t\t#address-cells = <1>;\n"
			"\t\t\t#size-cells = <0>;\n\n\t\t\tlcd: lcd@%x {\n",
			node_int(display->node.text, "reg", 0));
	else
		fprintf(writer->out, "\t\t\tlcd: lcd-%u {\n", ce[1]);

	copied = copy_property(writer, "compatible");
	for (int i = 0; i < names.count && copied; i++)
		if (is_copied(display, names.entries[i]->d_name))
			copied = copy_property(writer, names.entries[i]->d_name);
	children_free(&names);
	print_settings(writer);
	return copied;
}

static void disable_spidev(const struct writer *writer, const char *parent)
{
	int select = node_int(writer->display->node.text, "reg", 0);
	char name[32];
	struct path spidev;

	snprintf(name, sizeof(name), "spidev@%x", select);
	if (!node_has(parent, name))
		return;
	print_fragment(writer, 1, path_join(&spidev, parent, name));
	fputs("\t\t\tstatus = \"disabled\";\n\t\t};\n\t};\n", writer->out);
}

bool wiring_read(struct wiring *wiring, const struct display *display, const char *root)
{
	struct writer writer = { .display = display };
	struct path top, parent = display->node;
	bool whole;

	*wiring = (struct wiring) { 0 };
	if (!realpath(path_join(&top, root, TREE_PATH), writer.tree.text) ||
	    !starts_with(parent.text, writer.tree.text))
		return complain("%s is not in the device tree at %s", display->name, top.text);
	*strrchr(parent.text, '/') = '\0';

	writer.out = text_open(&wiring->before);
	fputs("// Written by lc758xx map\n/dts-v1/;\n/plugin/;\n\n"
	      "/ {\n\tcompatible = \"brcm,bcm2835\";\n", writer.out);
	whole = print_node(&writer, parent.text);
	text_close(&wiring->before);

	writer.out = text_open(&wiring->after);
	fputs("\t\t\t};\n\t\t};\n\t};\n", writer.out);
	if (display_on_spi(display))
		disable_spidev(&writer, parent.text);
	fputs("};\n", writer.out);
	text_close(&wiring->after);
	return whole;
}

void wiring_free(struct wiring *wiring)
{
	free(wiring->before.bytes);
	free(wiring->after.bytes);
}
