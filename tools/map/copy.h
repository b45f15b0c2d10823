/* SPDX-License-Identifier: GPL-2.0-only */
/* Nodes of the running device tree as the source of an overlay */
#ifndef MAP_COPY_H
#define MAP_COPY_H

#include "display/display.h"

struct writer {
	/* The node with the wires. The overlay labels the chips there itself. */
	const char *wires;
	const struct display *display;
	FILE *out;
	int depth, fragments;
	/* The properties that name a node with no label, and are written as comments */
	char lacking[256];
};

void print_string(const char *text, FILE *out);
/* A line at the present depth, and a blank one before it if the format begins with a newline */
PRINTF(2, 3) void write_line(struct writer *writer, const char *format, ...);
void write_cell_counts(struct writer *writer);
/* Opens a fragment and its __overlay__, whose target is a node of the tree. */
void write_fragment(struct writer *writer, const char *node);
/* Closes nodes until that depth is left. */
void write_ends(struct writer *writer, int depth);
/* The label of a node that has a phandle. False if it has none. */
bool label_of(const struct writer *writer, int phandle, char *label);
/* Whether a node's pin groups are those of one of our overlays */
bool has_our_groups(const char *node);
/* `skipped` is for matches(). */
void copy_properties(struct writer *writer, const char *node, const char *skipped);
void copy_node(struct writer *writer, const char *node);

#endif
