// SPDX-License-Identifier: GPL-2.0-only
/* The file that a map is resumed from */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/replace.h"
#include "map.h"
#include "model/list.h"

#define FORMAT	"lc758xx-map"
#define VERSION	"2"

/* Cuts the first word off, and leaves the rest. */
static char *next_word(char **line)
{
	char *word = *line, *end = word + strcspn(word, " \t");

	*line = *end ? trim(end + 1) : end;
	*end = '\0';
	return word;
}

static char *next_entry(struct reader *reader)
{
	for (char *line = reader_line(reader); line; line = reader_line(reader)) {
		line = trim(line);
		if (find_comment(line))
			*find_comment(line) = '\0';
		if (*line)
			return trim(line);
	}
	return NULL;
}

/* Returns the value of the next entry, which must have that key. */
static const char *expect(struct reader *reader, const char *key, const char *example)
{
	char *line = next_entry(reader);

	if (line && !strcasecmp(next_word(&line), key))
		return line;
	reader_fail(reader, "a map has \"%s %s\" here", key, example);
	return NULL;
}

static bool read_header(struct map *map, struct reader *reader, bool *first_version)
{
	const char *value = expect(reader, FORMAT, VERSION);
	const struct chip_spec *spec;
	char example[16], *end;
	long duty;

	*first_version = value && !strcmp(value, "1");
	if (value && !*first_version && strcmp(value, VERSION) != 0)
		return reader_fail(reader, "the format is %.20s, and this program reads 1 and %s",
				   value, VERSION);
	value = value ? expect(reader, "chip", map->spec ? map->spec->name : "lc75823") : NULL;
	if (!value)
		return false;
	spec = spec_find(value);
	if (map->spec && spec != map->spec)
		return reader_fail(reader, "this maps an %.20s, and the display is an %s; "
				   "choose another --file", value, map->spec->name);
	if (!spec)
		return reader_fail(reader, "\"%.20s\" is not a chip that is known", value);

	snprintf(example, sizeof(example), "1/%d", map->spec ? map->duty : spec->duties[0].duty);
	value = expect(reader, "duty", example);
	if (!value)
		return false;
	duty = strtol(value + (starts_with_nocase(value, "1/") ? 2 : 0), &end, 10);
	if (map->spec && (*end || duty != map->duty))
		return reader_fail(reader, "this was mapped at %.20s duty, not the present %s",
				   value, example);
	if (*end || duty < 1 || duty > MAX_COMS || !spec_duty(spec, (int)duty))
		return reader_fail(reader, "the %s has no %.20s duty", spec->name, value);
	if (!map->spec)
		map_init(map, spec, (int)duty, 0, 4);
	return true;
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

/* In version 1, dp is stroke d and the point. */
static void respell_points(char *line)
{
	if (isdigit((unsigned char)*line))
		while ((line = strcasestr(line, "dp")))
			*++line = '.';
}

static bool read_segment(struct map *map, struct reader *reader, char *line, bool first_version)
{
	char *word = next_word(&line), *end, why[WHY_SIZE];
	long number = strtol(word + (toupper((unsigned char)*word) == 'D'), &end, 10);
	bool also = take_word(&line, "also"), guessed = take_word(&line, "guess");
	struct answer answer, *own;

	if (*end || number < 1 || number > MAX_SEGMENT || !map->usable[number])
		return reader_fail(reader, "\"%.20s\" is not one of the display's segments", word);
	own = &map->answers[number];
	if (own->meaning && (!also || *own->also))
		return reader_fail(reader, "D%ld is there twice", number);
	if (first_version)
		respell_points(line);
	if (!answer_parse(map, line, NULL, &answer, why))
		return reader_fail(reader, "%s", why);
	if (also && (answer.meaning != IN_ICON || (own->meaning && own->meaning != IN_ICON)))
		return reader_fail(reader, "only two icons can share a segment");
	if (map_rival(map, &answer))
		return reader_fail(reader, "D%d is already that %s", map_rival(map, &answer),
				   answer.use_count ? "stroke" : *answer.name ? "step" : "dot");

	answer.guessed = guessed && (!first_version || answer.use_count == 1);
	answer.passed = answer.guessed ? 0 : ALL_PASSED;
	if (own->meaning)
		memcpy(own->also, answer.name, sizeof(own->also));
	else
		*own = answer;
	return true;
}

static bool read_cell_width(struct map *map, struct reader *reader, char *text)
{
	long line = strtol(text, &text, 10), width = strtol(text, &text, 10);

	if (*text || line < 1 || line > MAX_LINES || width < 5 || width > 8)
		return reader_fail(reader, "cell-width takes a line, and a width from 5 to 8");
	map->cell_widths[line - 1] = (int)width;
	return true;
}

bool map_read(struct map *map, struct reader *reader)
{
	bool unchecked[MAX_SEGMENT + 1] = { false }, first_version;

	if (!read_header(map, reader, &first_version))
		return false;
	for (char *line = next_entry(reader); line; line = next_entry(reader)) {
		if (take_word(&line, "cell-width"))
			read_cell_width(map, reader, line);
		else if (!take_word(&line, "unchecked"))
			read_segment(map, reader, line, first_version);
		else if (!list_parse(line, unchecked))
			reader_fail(reader, "unchecked takes a list such as 1-8,37");
	}
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (unchecked[number])
			map->answers[number].passed = 0;
	return !reader->failed;
}

enum status map_load(struct map *map, const char *name)
{
	AUTO_FILE FILE *file = fopen(name, "re");
	AUTO_FREE struct reader *reader = NULL;

	if (!file && errno == ENOENT && map->spec)
		return STATUS_OK;
	if (!file)
		return FAIL(STATUS_FAILED, "%s: %m", name);
	reader = reader_new(file, name);
	return map_read(map, reader) ? STATUS_OK : STATUS_BAD_INPUT;
}

bool map_save(const struct map *map, const bool *unchecked, const char *name)
{
	AUTO_FREE struct text text = { 0 };
	FILE *out = text_open(&text);

	fprintf(out, FORMAT " " VERSION "\n"
		"# Each segment: line/digit strokes, line/@x,y, =icon, +bar step, nothing, skip.\n"
		"# Change a line, or delete it to be asked again. Other comments are not kept.\n"
		"chip %s\nduty 1/%d\n", map->spec->name, map->duty);
	for (int line = 0; line < MAX_LINES; line++)
		if (map->cell_widths[line])
			fprintf(out, "cell-width %d %d\n", line + 1, map->cell_widths[line]);
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];

		if (!answer->meaning)
			continue;
		fprintf(out, "D%d %s", number,
			answer->guessed && unchecked[number] ? "guess " : "");
		answer_print(answer, out);
		fputc('\n', out);
		if (*answer->also)
			fprintf(out, "D%d also =%s\n", number, answer->also);
	}
	if (memchr(unchecked, true, MAX_SEGMENT + 1))
		fprintf(out, "unchecked %s\n", LIST_OF(unchecked));
	text_close(&text);
	return replace_file(name, &text, false);
}
