// SPDX-License-Identifier: GPL-2.0-only
/*
 * [...] is left out unless a %name% in it has a value. A|B is B if A has none, and A&B has one only
 * if both do. # makes the next character plain. A value is never read as a format.
 */

#include <string.h>

#include "format.h"

#define MAX_DEPTH	32

struct expansion {
	const char *at;
	format_value *value_of;
	const void *context;
	char *out;
	size_t length;
};

static void add(struct expansion *expansion, const char *text, size_t length)
{
	if (expansion->length + length >= TITLE_SIZE)
		return;
	memcpy(expansion->out + expansion->length, text, length);
	expansion->length += length;
}

/* To the next operator of this group, or to its end */
static const char *skip(const char *at)
{
	for (int depth = 0; *at && (depth || !strchr("&|]", *at)); at++) {
		depth += (*at == '[') - (*at == ']');
		at += *at == '#' && at[1];
	}
	return at;
}

/* After a %. What is not a name stays as it is. Returns whether there was a value. */
static bool expand_name(struct expansion *expansion)
{
	const char *start = expansion->at;
	int length = (int)strspn(start, "abcdefghijklmnopqrstuvwxyz_");
	bool closed = start[length] == '%';
	char name[NAME_SIZE], value[ROW_SIZE];

	expansion->at += length + closed;
	snprintf(name, sizeof(name), "%.*s", length, start);
	if (!closed || !expansion->value_of(expansion->context, name, value)) {
		add(expansion, start - 1, expansion->at - start + 1);
		return false;
	}
	add(expansion, value, strlen(value));
	return *value;
}

static void expand_plain(struct expansion *expansion, char sign)
{
	static const char escapes[] = "abtnvfr[]", meanings[] = "\a\b\t\n\v\f\r[]";
	char next = *expansion->at;
	const char *escape = sign == '\\' && next ? strchr(escapes, next) : NULL;

	if (escape)
		add(expansion, &meanings[escape - escapes], 1);
	else
		add(expansion, sign == '#' && next ? &next : &sign, 1);
	expansion->at += escape || (sign == '#' && next);
}

void format_expand(const char *format, format_value *value_of, const void *context, char *out)
{
	struct expansion expansion = { format, value_of, context, out };
	struct group {
		size_t start;
		bool found;
	} groups[MAX_DEPTH] = { 0 }, *group = groups;

	while (*expansion.at) {
		char sign = *expansion.at++;

		if (sign == '[' && group < groups + MAX_DEPTH - 1) {
			*++group = (struct group) { expansion.length };
		} else if ((sign == ']' || sign == '|') && !group->found) {
			expansion.length = group->start;
			group -= sign == ']' && group > groups;
		} else if (sign == ']' && group > groups) {
			(--group)->found = true;
		} else if (sign == '&' && group->found) {
			group->found = false;
		} else if (sign == '&' || sign == '|') {
			expansion.at = skip(expansion.at);
		} else if (sign == '%') {
			group->found |= expand_name(&expansion);
		} else {
			expand_plain(&expansion, sign);
		}
	}
	out[expansion.length] = '\0';
}
