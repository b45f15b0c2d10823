// SPDX-License-Identifier: GPL-2.0-only
/* A walk through a flattened device tree. A damaged one ends where the damage is. */

#include <endian.h>
#include <limits.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "dtb.h"

#define SUFFIX		".dtbo"
#define MAGIC		0xd00dfeed
#define MOST_BYTES	(1 << 16)

enum token { BEGIN_NODE = 1, END_NODE, PROPERTY, NOTHING };

struct walk {
	/* With a NUL after the last */
	char bytes[MOST_BYTES + 1];
	size_t size, at, strings;
	/* Of the latest node or property, which is empty for the root */
	char path[PATH_MAX];
	/* NULL for a node */
	const char *value;
	size_t length;
};

static uint32_t next_cell(struct walk *walk)
{
	uint32_t cell = 0;

	walk->at += -walk->at % sizeof(cell);
	if (walk->at + sizeof(cell) <= walk->size)
		memcpy(&cell, walk->bytes + walk->at, sizeof(cell));
	walk->at += sizeof(cell);
	return be32toh(cell);
}

/* Returns the part of the path that is inside the file, or NULL. */
static const char *begin(struct walk *walk, const char *path)
{
	const char *inside = strstr(path, SUFFIX "/");
	size_t start;
	FILE *file;

	inside = inside ? inside + strlen(SUFFIX) : path + strlen(path);
	snprintf(walk->path, PATH_MAX, "%.*s", (int)(inside - path), path);
	file = fopen(walk->path, "re");
	if (!file)
		return NULL;
	walk->size = fread(walk->bytes, 1, MOST_BYTES, file);
	walk->bytes[walk->size] = '\0';
	fclose(file);

	walk->at = 0;
	if (next_cell(walk) != MAGIC || next_cell(walk) > walk->size)
		return NULL;
	start = next_cell(walk);
	walk->strings = next_cell(walk);
	/* Past the root's token and its empty name */
	walk->at = start + 8;
	walk->path[0] = '\0';
	walk->value = NULL;
	return start < walk->size && walk->strings <= walk->size ? inside : NULL;
}

static bool enter(struct walk *walk, const char *name)
{
	size_t used = strlen(walk->path);

	return *name && strlen(name) <= NAME_MAX && !strchr(name, '/') &&
	       snprintf(walk->path + used, PATH_MAX - used, "/%s", name) < (int)(PATH_MAX - used);
}

static void leave(struct walk *walk)
{
	char *slash = strrchr(walk->path, '/');

	if (slash)
		*slash = '\0';
}

/* Goes to the next node or property. False at the end. */
static bool step(struct walk *walk)
{
	uint32_t token;
	size_t name;

	if (walk->value)
		leave(walk);
	walk->value = NULL;
	while ((token = next_cell(walk)) == END_NODE || token == NOTHING)
		if (token == END_NODE)
			leave(walk);
	if (token == BEGIN_NODE) {
		name = walk->at;
		walk->at += strlen(walk->bytes + name) + 1;
		return enter(walk, walk->bytes + name);
	}
	walk->length = next_cell(walk);
	name = next_cell(walk);
	if (token != PROPERTY || walk->at > walk->size || walk->length > walk->size - walk->at ||
	    name >= walk->size - walk->strings)
		return false;
	walk->value = walk->bytes + walk->at;
	walk->at += walk->length;
	return enter(walk, walk->bytes + walk->strings + name);
}

int dtb_read(const char *path, void *buffer, size_t size)
{
	struct walk walk;
	const char *inside = begin(&walk, path);

	while (inside && step(&walk)) {
		if (walk.value && !strcmp(walk.path, inside)) {
			size = size < walk.length ? size : walk.length;
			memcpy(buffer, walk.value, size);
			return (int)size;
		}
	}
	return -1;
}

int dtb_children(const char *path, struct dirent ***entries)
{
	struct walk walk;
	const char *inside = begin(&walk, path);
	size_t length = inside ? strlen(inside) : 0;
	int count = 0;

	/* A node takes at least 8 bytes. */
	/* NOLINTNEXTLINE(clang-analyzer-optin.taint.TaintedAlloc): at most MOST_BYTES */
	*entries = inside ? calloc(walk.size / 8, sizeof(struct dirent *)) : NULL;
	while (*entries && step(&walk)) {
		if (walk.value || strrchr(walk.path, '/') != walk.path + length ||
		    strncmp(walk.path, inside, length) != 0)
			continue;
		(*entries)[count] = calloc(1, sizeof(struct dirent));
		if ((*entries)[count])
			snprintf((*entries)[count++]->d_name, NAME_MAX + 1, "%.255s",
				 walk.path + length + 1);
	}
	return count;
}
