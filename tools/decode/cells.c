// SPDX-License-Identifier: GPL-2.0-only
/* Cuts lines into cells, and tells comments from rows */

#include <ctype.h>
#include <string.h>

#include "base/command.h"
#include "cells.h"

/* Takes one cell off the line, which is NULL after the last. */
static char *next_cell(char **line, char separator)
{
	char *cell = *line, *out = cell, *at = cell;
	bool quoted = false;

	for (; *at && (quoted || *at != separator); at++) {
		if (*at == '"')
			quoted = !quoted;
		else
			*out++ = *at;
	}
	*line = *at ? at + 1 : NULL;
	*out = '\0';
	return out == cell + 1 && *cell > ' ' ? cell : trim(cell);
}

void row_split(char *line, char separator, struct row *row)
{
	row->count = 0;
	for (int i = 0; line && i < MAX_COLUMNS; i++) {
		row->cells[i] = next_cell(&line, separator);
		if (*row->cells[i])
			row->count = i + 1;
	}
}

/* A spreadsheet's #N/A, #REF! or #### in any language, as the first cell before a number */
static bool starts_with_error(const char *line)
{
	const char *at = line + 1;

	while (isupper((unsigned char)*at) || (unsigned char)*at >= 0x80 ||
	       (*at && strchr("#/!?", *at)) || (*at == '0' && at[-1] == '/'))
		at++;
	if (at == line + 1)
		return false;
	at += *at == '"';
	return strspn(at, SEPARATORS) && isdigit((unsigned char)at[1 + strspn(at + 1, " \"-")]);
}

bool is_comment(const char *line)
{
	line += *line == '"';
	if (*line == '#')
		return !starts_with_error(line);
	return starts_with_nocase(line, "//") || starts_with_nocase(line, "META ") ||
	       starts_with_nocase(line, "FRAME-") || starts_with_nocase(line, "```") ||
	       (*line == ';' && !isdigit((unsigned char)line[1]));
}
