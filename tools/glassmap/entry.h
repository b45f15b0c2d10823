/* SPDX-License-Identifier: GPL-2.0-only */
/* The entries of a map's file, each with the user's comments */
#ifndef GLASSMAP_ENTRY_H
#define GLASSMAP_ENTRY_H

#include "base/reader.h"

/* The comment that `map` writes at the top */
#define HEADING \
	"# Each segment: line/digit strokes, line/@x,y, =icon, +bar step, nothing, skip.\n" \
	"# Change a line, or delete it to be asked again. Your comments are kept.\n"

struct entry {
	struct entry *next;
	long long line;
	/* Where the entry goes when the file is written */
	int slot;
	/* The first word. The last entry has none, and holds only the comments at the end. */
	char *word;
	bool also, guess;
	/* What follows those words: all of it, the part before a comment, and that comment or "" */
	char *whole, *value;
	const char *comment;
	/* The lines of comment before the entry */
	char *above;
	char text[];
};

/* With `quotes`, a # in a quoted name starts no comment. */
struct entry *entry_read(struct reader *reader, bool quotes);
void entries_free(struct entry *entries);
/* Prints the comments that stood above the slot's entries, and then `text` with its comment. */
void entry_print(const struct entry *entries, int slot, const char *text, FILE *out);

#endif
