// SPDX-License-Identifier: GPL-2.0-only
/* Paths that lead into a flattened device tree */

#include <errno.h>
#include <fcntl.h>
#include <libfdt.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

#include "dtb.h"

#define MOST_BYTES	(1 << 18)
/* A node takes at least 12 bytes. */
#define MOST_NODES	(MOST_BYTES / 12)

/* Loads the file that a node's path runs through. Returns the node's offset, or less than 0. */
static int load(const char *node, void *blob)
{
	char name[PATH_MAX];
	ssize_t size;
	int file;

	snprintf(name, sizeof(name), "%s", node);
	while ((file = open(name, O_RDONLY | O_CLOEXEC)) < 0 && errno == ENOTDIR)
		*strrchr(name, '/') = '\0';
	if (file < 0)
		return -1;
	size = read(file, blob, MOST_BYTES);
	close(file);
	if (size < (ssize_t)FDT_V17_SIZE || fdt_check_header(blob) ||
	    fdt_totalsize(blob) > (size_t)size)
		return -1;
	return fdt_path_offset(blob, node[strlen(name)] ? node + strlen(name) : "/");
}

int dtb_read(const char *node, const char *name, void *buffer, size_t size)
{
	uint64_t blob[MOST_BYTES / sizeof(uint64_t)];
	int offset = load(node, blob), length;
	const void *value = offset < 0 ? NULL : fdt_getprop(blob, offset, name, &length);

	if (!value)
		return -1;
	size = size < (size_t)length ? size : (size_t)length;
	memcpy(buffer, value, size);
	return (int)size;
}

static int by_name(const void *a, const void *b)
{
	return strverscmp((*(struct dirent *const *)a)->d_name,
			  (*(struct dirent *const *)b)->d_name);
}

/* They are sorted as a directory's are, for fdtoverlay turns their order round. */
int dtb_children(const char *node, struct dirent ***entries)
{
	uint64_t blob[MOST_BYTES / sizeof(uint64_t)];
	int offset = load(node, blob), count = 0, child;

	*entries = offset < 0 ? NULL : calloc(MOST_NODES, sizeof(struct dirent *));
	if (!*entries)
		return 0;
	fdt_for_each_subnode(child, blob, offset) {
		(*entries)[count] = calloc(1, sizeof(struct dirent));
		if ((*entries)[count])
			snprintf((*entries)[count++]->d_name, NAME_MAX + 1, "%s",
				 fdt_get_name(blob, child, NULL) ?: "");
	}
	qsort(*entries, count, sizeof(struct dirent *), by_name);
	return count;
}
