/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef LIST_CLASH_H
#define LIST_CLASH_H

/* Says which pins of a chip's node another device has too, and what to do. Returns how many. */
int explain_clashes(const char *node);

#endif
