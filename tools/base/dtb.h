/* SPDX-License-Identifier: GPL-2.0-only */
/* A compiled tree or overlay, whose nodes have paths such as overlays/lc75823.dtbo/fragment@0 */
#ifndef BASE_DTB_H
#define BASE_DTB_H

#include <dirent.h>
#include <stddef.h>

/* Reads up to `size` bytes of a property. Returns their count, or -1. */
int dtb_read(const char *node, const char *name, void *buffer, size_t size);
/* The children of a node in their order, as scandir() would give them. Returns their count. */
int dtb_children(const char *node, struct dirent ***entries);

#endif
