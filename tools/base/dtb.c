// SPDX-License-Identifier: GPL-2.0-only
/* Paths that lead into a flattened device tree */

#include <errno.h>
#include <fcntl.h>
#include <libfdt.h>
#include <sys/mman.h>
#include <unistd.h>

#include "command.h"
#include "dtb.h"

/* The file that was loaded last */
static void *blob = MAP_FAILED;
static off_t blob_size;

/* Loads the file that a node's path runs through. Returns the node's offset, or less than 0. */
static int load(const char *node)
{
	char *name = FORMATTED("%s", node);
	AUTO_CLOSE int file = -1;

	while ((file = open(name, O_RDONLY | O_CLOEXEC)) < 0 && errno == ENOTDIR)
		*strrchr(name, '/') = '\0';
	if (file < 0)
		return -1;
	if (blob != MAP_FAILED)
		munmap(blob, blob_size);
	blob_size = lseek(file, 0, SEEK_END);
	blob = mmap(NULL, blob_size, PROT_READ, MAP_PRIVATE, file, 0);
	if (blob == MAP_FAILED || blob_size < (off_t)FDT_V17_SIZE || fdt_check_header(blob) ||
	    fdt_totalsize(blob) > blob_size)
		return -1;
	return fdt_path_offset(blob, node[strlen(name)] ? node + strlen(name) : "/");
}

int dtb_read(const char *node, const char *name, void *buffer, size_t size)
{
	int offset = load(node), length;
	const void *value = offset < 0 ? NULL : fdt_getprop(blob, offset, name, &length);

	if (!value)
		return -1;
	size = size < (size_t)length ? size : (size_t)length;
	memcpy(buffer, value, size);
	return (int)size;
}

/* They are sorted as a directory's are, for fdtoverlay turns their order round. */
int dtb_children(const char *node, struct dirent ***entries)
{
	int offset = load(node), count = 0, child;

	if (offset < 0)
		return 0;
	/* A node takes at least 8 bytes. */
	*entries = allocate(blob_size / 8 * sizeof(struct dirent *));
	fdt_for_each_subnode(child, blob, offset) {
		struct dirent *entry = allocate(sizeof(*entry));

		entry->d_type = DT_DIR;
		snprintf(entry->d_name, NAME_MAX + 1, "%s", fdt_get_name(blob, child, NULL) ?: "");
		(*entries)[count++] = entry;
	}
	qsort(*entries, count, sizeof(struct dirent *), (comparison_fn_t)versionsort);
	return count;
}
