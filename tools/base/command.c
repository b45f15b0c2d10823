// SPDX-License-Identifier: GPL-2.0-only
/* Messages, memory and strings */

#include <fnmatch.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "utf8.h"

const char *root = "";

bool complain(const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fflush(stdout);
	fprintf(stderr, "lc758xx: %s\n", make_printable(text));
	return false;
}

void *need(void *memory)
{
	if (!memory) {
		complain("out of memory");
		exit(STATUS_FAILED);
	}
	return memory;
}

void *allocate(size_t size)
{
	return need(calloc(1, size));
}

FILE *text_open(struct text *text)
{
	text->file = need(open_memstream(&text->bytes, &text->size));
	return text->file;
}

char *text_close(struct text *text)
{
	return need(fclose(text->file) ? NULL : text->bytes);
}

void free_pointer(void *pointer)
{
	free(*(void **)pointer);
}

void close_file(FILE **file)
{
	if (*file)
		fclose(*file);
}

void close_descriptor(const int *file)
{
	if (*file >= 0)
		close(*file);
}

char *append(char *text, size_t size, const char *between, const char *format, ...)
{
	va_list args;

	strncat(text, *text ? between : "", size - 1 - strlen(text));
	va_start(args, format);
	vsnprintf(strchr(text, '\0'), size - strlen(text), format, args);
	va_end(args);
	return text;
}

/* The length of a space, a tab or a no-break space at the start of the text */
static size_t blank_at(const char *text)
{
	if (*text == ' ' || *text == '\t' || *text == '\r')
		return 1;
	return text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

char *trim(char *text)
{
	char *end;

	while (blank_at(text))
		text += blank_at(text);
	end = text;
	for (char *at = text; *at;) {
		if (blank_at(at))
			at += blank_at(at);
		else
			end = ++at;
	}
	*end = '\0';
	return text;
}

bool starts_with(const char *text, const char *start)
{
	return !strncmp(text, start, strlen(start));
}

bool starts_with_nocase(const char *text, const char *start)
{
	return !strncasecmp(text, start, strlen(start));
}

bool matches(const char *text, const char *patterns)
{
	for (char *rest = strdupa(patterns), *one; (one = strsep(&rest, "|"));)
		if (!fnmatch(one, text, FNM_CASEFOLD))
			return true;
	return false;
}
