/* SPDX-License-Identifier: GPL-2.0-only */
/* Device tree nodes and sysfs directories: a directory of small files. See dtb.h, too. */
#ifndef BASE_NODE_H
#define BASE_NODE_H

#include <dirent.h>
#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "macros.h"

/* The most that a sysfs file gives or takes */
#define VALUE_SIZE	4096

struct path {
	char text[PATH_MAX];
};

struct children {
	struct dirent **entries;
	int count;
	/* In for_each_child(): the one in hand */
	int index;
	bool is_directory;
	char *name;
	struct path path, parent;
};

/* These give a string that lasts to the end of the block. */
#define JOINED(directory, name)	path_join(&(struct path) { 0 }, directory, name)
#define NODE_TEXT(node, name)	node_text(node, name, (char[VALUE_SIZE]) { 0 }, VALUE_SIZE)

/* NOLINTBEGIN(bugprone-macro-parentheses): a declaration */
#define for_each_child(child, node) \
	for (CLEANUP(children_free) struct children child = node_children(node); \
	     children_next(&child);)
/* NOLINTEND(bugprone-macro-parentheses) */

/* Empty if the result is too long, so that opening it fails */
const char *path_join(struct path *path, const char *directory, const char *name);

bool node_has(const char *node, const char *name);
/* Reads up to size - 1 bytes and ends them with a NUL. Returns their count, or -1. */
int node_read(const char *node, const char *name, char *buffer, size_t size);
/* The same without a final newline. Returns the buffer, which is empty on failure. */
char *node_text(const char *node, const char *name, char *buffer, size_t size);
/* The number that a sysfs file begins with, in decimal or hex, or 0 */
int node_number(const char *node, const char *name);
/* Returns how many cells were read: at most `most`, and 0 if there is no such property. */
int node_cells(const char *node, const char *name, uint32_t *cells, int most);
/* The first cell, held to what an int can take */
int node_int(const char *node, const char *name, int fallback);
/* False, with errno set, on failure */
bool node_write(const char *node, const char *name, const char *value);

/* Everything in a directory, with numbers in order. None if it cannot be read. */
struct children node_children(const char *node);
bool children_next(struct children *children);
void children_free(struct children *children);

#endif
