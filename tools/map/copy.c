// SPDX-License-Identifier: GPL-2.0-only
/* Nodes of the running device tree as the source of an overlay */

#include <libfdt.h>
#include <stdarg.h>
#include <string.h>

#include "base/utf8.h"
#include "copy.h"
#include "display/pins.h"

/* The longest property is onnn,pixels. */
#define MAX_BYTES	(4 * MAX_PIXELS + 1)

/* On a Pi the shorter label is the one that every model has: gpio, not rp1_gpio. But not spi. */
static bool is_better(const char *label, const char *best)
{
	return !*best || !strcmp(best, "spi") ||
	       (strlen(label) < strlen(best) && strcmp(label, "spi") != 0);
}

static bool find_label(const char *node, char *label)
{
	label[0] = '\0';
	for_each_child(symbol, JOINED(tree_top(), "__symbols__"))
		if (is_better(symbol.name, label) &&
		    !strcmp(IN_TREE(node), NODE_TEXT(symbol.parent.text, symbol.name)))
			snprintf(label, NAME_MAX + 1, "%s", symbol.name);
	return *label;
}

bool label_of(const struct writer *writer, int phandle, char *label)
{
	const char *node = tree_find(phandle);

	if (!*node)
		return false;
	if (!glass_chip(node) || !starts_with(node, writer->wires))
		return find_label(node, label);
	if (!strcmp(node, writer->display->node.text))
		snprintf(label, NAME_MAX + 1, "lcd");
	else
		snprintf(label, NAME_MAX + 1, "lcd_%x", node_int(node, "reg", 0));
	return true;
}

void print_string(const char *text, FILE *out)
{
	fputc('"', out);
	for (; *text; text++) {
		unsigned char byte = *text;

		if (byte < ' ' || byte == 0x7f || byte == '"' || byte == '\\')
			fprintf(out, "\\x%02x", byte);
		else
			fputc(byte, out);
	}
	fputc('"', out);
}

void write_line(struct writer *writer, const char *format, ...)
{
	va_list arguments;

	if (*format == '\n')
		fputc(*format++, writer->out);
	for (int i = 0; i < writer->depth; i++)
		fputc('\t', writer->out);
	va_start(arguments, format);
	vfprintf(writer->out, format, arguments);
	va_end(arguments);
	fputc('\n', writer->out);
	writer->depth += matches(format, "*{");
}

void write_ends(struct writer *writer, int depth)
{
	while (writer->depth > depth) {
		writer->depth--;
		write_line(writer, "};");
	}
}

void write_cell_counts(struct writer *writer)
{
	write_line(writer, "#address-cells = <1>;");
	write_line(writer, "#size-cells = <0>;");
}

void write_fragment(struct writer *writer, const char *node)
{
	const char *path = IN_TREE(node);
	char label[NAME_MAX + 1];

	write_ends(writer, 1);
	write_line(writer, "\nfragment@%d {", writer->fragments++);
	if (find_label(node, label)) {
		fprintf(writer->out, "\t\ttarget = <&%s>", label);
	} else {
		fputs("\t\ttarget-path = ", writer->out);
		print_string(*path ? path : "/", writer->out);
	}
	fputs(";\n\n", writer->out);
	write_line(writer, "__overlay__ {");
}

bool has_our_groups(const char *node)
{
	return strstr(tree_find(node_int(node, "pinctrl-0", 0)), "/lcd-pins");
}

/* Phandles become labels. Returns false if one has none, and gives its path in place of that. */
static bool print_cells(const struct writer *writer, const char *name, const char *value, int size,
			FILE *out)
{
	bool gpios = matches(name, "*gpios") && strcmp(name, "ngpios") != 0;
	bool refers = gpios || matches(name, "*-supply|pinctrl-*");
	char label[NAME_MAX + 1];
	bool complete = true;

	for (int at = 0; at < size; at += 4) {
		int cell = (int)fdt32_ld((const fdt32_t *)(value + at));

		fputs(at ? " " : "<", out);
		/* Each GPIO property has one pin. */
		if (!refers || (gpios && at)) {
			fprintf(out, "%u", cell);
		} else if (label_of(writer, cell, label)) {
			fprintf(out, "&%s", label);
		} else {
			complete = false;
			fprintf(out, "&{%s}", !*tree_find(cell) ? "?" :
				make_printable(FORMATTED("%s", IN_TREE(tree_find(cell)))));
		}
	}
	fputc('>', out);
	return complete;
}

static bool print_value(const struct writer *writer, const char *name, const char *value, int size,
			FILE *out)
{
	if (size % 4 || matches(name, "compatible|default-state|function|label|status|*-names|"
				      "linux,default-trigger")) {
		for (const char *at = value; at < value + size; at += strlen(at) + 1) {
			fputs(at > value ? ", " : "", out);
			print_string(at, out);
		}
		return true;
	}
	return !size || print_cells(writer, name, value, size, out);
}

static void copy_property(struct writer *writer, const char *node, const char *name)
{
	static _Alignas(fdt32_t) char value[MAX_BYTES];
	int size = node_read(node, name, value, sizeof(value));
	AUTO_FREE struct text text = { 0 };
	bool complete;

	/* A child node cannot be read. */
	if (size < 0)
		return;
	complete = print_value(writer, name, value, size, text_open(&text));
	write_line(writer, "%s%s%s%s;", complete ? "" : "// To be added by hand: ", name,
		   size ? " = " : "", text_close(&text));
	if (!complete)
		APPEND(writer->lacking, ", ", "%s", name);
}

/* Our own pin groups go with the overlay that had them. */
void copy_properties(struct writer *writer, const char *node, const char *skipped)
{
	copy_property(writer, node, "compatible");
	for_each_child(child, node)
		if (!matches(child.name, "compatible|linux,phandle|name|phandle") &&
		    !matches(child.name, skipped) &&
		    !(starts_with(child.name, "pinctrl-") && has_our_groups(node)))
			copy_property(writer, node, child.name);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the node */
void copy_node(struct writer *writer, const char *node)
{
	char label[NAME_MAX + 1] = "";
	int depth = writer->depth;

	if (glass_chip(node) && node_has(node, "phandle"))
		label_of(writer, node_int(node, "phandle", 0), label);
	write_line(writer, "%s%s%s {", label, *label ? ": " : "", strrchr(node, '/') + 1);
	copy_properties(writer, node, "");
	for_each_child(child, node)
		if (child.is_directory)
			copy_node(writer, child.path.text);
	write_ends(writer, depth);
}
