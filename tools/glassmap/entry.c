// SPDX-License-Identifier: GPL-2.0-only
/* A comment belongs to the entry on its line, or else to the next one. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "entry.h"
#include "map.h"

/* With those of versions 1 and 2 */
static bool is_heading(const char *line)
{
	return strstr("\n" HEADING
		      "# What each segment is: line/digit and strokes, =icon, nothing, or skip.\n"
		      "# Change a line, or delete it to be asked again. "
		      "Other comments are not kept.\n",
		      FORMATTED("\n%s\n", line));
}

/* Cuts the first word off, and leaves the rest. */
static char *next_word(char **line)
{
	char *word = *line, *end = word + strcspn(word, " \t");

	*line = *end ? trim(end + 1) : end;
	*end = '\0';
	return word;
}

/* Cuts the first word off if it is this one. */
static bool take_word(char **line, const char *word)
{
	bool there = starts_with_nocase(*line, word) &&
		     isblank((unsigned char)(*line)[strlen(word)]);

	if (there)
		next_word(line);
	return there;
}

/* Returns the first line that is neither blank nor a comment, or "" at the end. */
static const char *read_comments(struct reader *reader, FILE *out)
{
	for (char *line = reader_line(reader); line; line = reader_line(reader)) {
		line = trim(line);
		if (*line && *line != '#')
			return line;
		if (*line && !is_heading(line))
			fprintf(out, "%s\n", line);
	}
	return "";
}

struct entry *entry_read(struct reader *reader, bool quotes)
{
	struct text above;
	const char *line = read_comments(reader, text_open(&above));
	size_t size = strlen(line) + 1;
	struct entry *entry = allocate(sizeof(*entry) + 2 * size);
	char *rest = memcpy(entry->text, line, size);

	entry->above = text_close(&above);
	entry->line = reader->number;
	entry->word = next_word(&rest);
	entry->also = take_word(&rest, "also");
	entry->guess = take_word(&rest, "guess");
	entry->whole = rest;
	entry->comment = find_comment(rest, quotes) ?: strchr(rest, '\0');
	entry->value = trim(memcpy(entry->text + size, rest, entry->comment - rest));
	return entry;
}

void entries_free(struct entry *entries)
{
	while (entries) {
		struct entry *next = entries->next;

		free(entries->above);
		free(entries);
		entries = next;
	}
}

void entry_print(const struct entry *entries, int slot, const char *text, FILE *out)
{
	const char *beside = NULL;

	for (const struct entry *entry = entries; entry; entry = entry->next) {
		if (entry->slot != slot)
			continue;
		fputs(entry->above, out);
		if (*entry->comment && *text && !beside)
			beside = entry->comment + 1;
		else if (*entry->comment)
			fprintf(out, "%s\n", entry->comment);
	}
	/* After a name, #1 would be a part of it. */
	if (beside)
		fprintf(out, "%s #%s%s\n", text, isdigit((unsigned char)*beside) ? " " : "",
			beside);
	else if (*text)
		fprintf(out, "%s\n", text);
}
