// SPDX-License-Identifier: GPL-2.0-only
/* Reading and writing the small files of sysfs */

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "dtb.h"
#include "node.h"

const char *path_join(struct path *path, const char *directory, const char *name)
{
	if (snprintf(path->text, PATH_MAX, "%s/%s", directory, name) >= PATH_MAX)
		path->text[0] = '\0';
	return path->text;
}

bool node_has(const char *node, const char *name)
{
	char byte;

	return !access(JOINED(node, name), F_OK) ||
	       (errno == ENOTDIR && dtb_read(node, name, &byte, 1) >= 0);
}

static int read_bytes(const char *node, const char *name, void *buffer, size_t size)
{
	AUTO_FILE FILE *file = fopen(JOINED(node, name), "re");
	int count;

	if (!file)
		return errno == ENOTDIR ? dtb_read(node, name, buffer, size) : -1;
	count = (int)fread(buffer, 1, size, file);
	return ferror(file) ? -1 : count;
}

int node_read(const char *node, const char *name, char *buffer, size_t size)
{
	int count = read_bytes(node, name, buffer, size - 1);

	buffer[count < 0 ? 0 : count] = '\0';
	return count;
}

char *node_text(const char *node, const char *name, char *buffer, size_t size)
{
	int count = node_read(node, name, buffer, size);

	if (count > 0 && buffer[count - 1] == '\n')
		buffer[count - 1] = '\0';
	return buffer;
}

int node_number(const char *node, const char *name)
{
	return (int)strtol(NODE_TEXT(node, name), NULL, 0);
}

int node_cells(const char *node, const char *name, uint32_t *cells, int most)
{
	int bytes = read_bytes(node, name, cells, most * sizeof(*cells));
	int count = bytes < 0 ? 0 : bytes / (int)sizeof(*cells);

	for (int i = 0; i < count; i++)
		cells[i] = be32toh(cells[i]);
	return count;
}

int node_int(const char *node, const char *name, int fallback)
{
	uint32_t cell;

	if (!node_cells(node, name, &cell, 1))
		return fallback;
	return cell > INT_MAX ? INT_MAX : (int)cell;
}

bool node_write(const char *node, const char *name, const char *value)
{
	AUTO_CLOSE int file = open(JOINED(node, name), O_WRONLY | O_TRUNC | O_CLOEXEC);
	char line[VALUE_SIZE + 1];

	if (file < 0)
		return false;
	/* sysfs needs it all in one write. The newline makes an empty value a write, too. */
	snprintf(line, sizeof(line), "%s\n", value);
	return write(file, line, strlen(line)) >= 0;
}

static int is_child(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

struct children node_children(const char *node)
{
	struct children children = { .index = -1 };
	int count = scandir(node, &children.entries, is_child, versionsort);

	if (count < 0)
		count = errno == ENOTDIR ? dtb_children(node, &children.entries) : 0;
	children.count = count;
	snprintf(children.parent.text, PATH_MAX, "%s", node);
	return children;
}

bool children_next(struct children *children)
{
	if (++children->index == children->count)
		return false;
	children->name = children->entries[children->index]->d_name;
	children->is_directory = children->entries[children->index]->d_type == DT_DIR;
	path_join(&children->path, children->parent.text, children->name);
	return true;
}

void children_free(struct children *children)
{
	for (int i = 0; i < children->count; i++)
		free(children->entries[i]);
	free(children->entries);
}
