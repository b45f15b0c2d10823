// SPDX-License-Identifier: GPL-2.0-only
/* Icons and bars, as =NAME and +NAME STEP. In quotes, a name may hold anything, and "" is one. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "map.h"

#define BLANKS	" \t"

bool has_name(const char *text)
{
	return *text == '=' || *text == '+';
}

static const char *name_in(const char *text)
{
	return text + 1 + strspn(text + 1, BLANKS);
}

/* With both quotes. 0 if the text does not start with a pair. */
static size_t quoted_length(const char *text)
{
	const char *end = text;

	while (end && *end == '"') {
		end = strchr(end + 1, '"');
		end = end ? end + 1 : NULL;
	}
	return end ? (size_t)(end - text) : 0;
}

char *find_comment(const char *text, bool quotes)
{
	char *sign = strchr(text, '#');

	if (!has_name(text))
		return sign;
	if (quotes && quoted_length(name_in(text)))
		return strchr(name_in(text) + quoted_length(name_in(text)), '#');
	while (sign && (!isblank((unsigned char)sign[-1]) || isdigit((unsigned char)sign[1])))
		sign = strchr(sign + 1, '#');
	return sign;
}

bool name_looks_commented(const char *name)
{
	return matches(name, "?*#[!0-9]*|?*;?*|?*//?*");
}

static bool take_name(const char *text, size_t length, bool quotes, char *name, char *why)
{
	bool quoted = quotes && length && quoted_length(text) == length;
	const char *end = text + length - quoted;
	size_t size = 0;

	for (text += quoted; text < end && size < ICON_BYTES; text += 1 + (quoted && *text == '"'))
		name[size++] = *text;
	if (!size || text < end)
		return refuse(why, "a name has 1 to %d bytes", ICON_BYTES);
	return !strcmp(make_printable(FORMATTED("%s", name)), name) ||
	       refuse(why, "a name is UTF-8, with no control characters");
}

bool name_parse(const char *text, bool quotes, struct answer *answer, char *why)
{
	const char *name = name_in(text);
	size_t length = strlen(name);
	char *end;
	long step;

	memset(answer, 0, sizeof(*answer));
	answer->meaning = *text == '=' ? IN_ICON : IN_BAR;
	if (answer->meaning == IN_ICON)
		return take_name(name, length, quotes, answer->name, why);

	while (length && !isblank((unsigned char)name[length - 1]))
		length--;
	step = strtol(name + length, &end, 10);
	if (!length || step < 1 || step > MAX_STEPS || *end)
		return refuse(why, "a bar's step is written like +vol 3, from 1 to %d", MAX_STEPS);
	answer->step = (int)step - 1;
	while (isblank((unsigned char)name[length - 1]))
		length--;
	return take_name(name, length, quotes, answer->name, why);
}

void name_print(const char *name, FILE *out)
{
	if (!matches(name, "\"*|* #") && !name_looks_commented(name) &&
	    !strcmp(trim(FORMATTED("%s", name)), name)) {
		fputs(name, out);
		return;
	}
	fputc('"', out);
	for (; *name; name++)
		fprintf(out, *name == '"' ? "%c\"" : "%c", *name);
	fputc('"', out);
}
