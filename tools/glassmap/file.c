// SPDX-License-Identifier: GPL-2.0-only
/* The file that a map is resumed from */

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "base/replace.h"
#include "entry.h"
#include "map.h"
#include "model/list.h"

#define FORMAT	"lc758xx-map"
#define VERSION	"3"
#define FIRST_WITH_QUOTES	3

/* The order of a file. A segment has two slots, the second for "also". */
enum slot {
	AT_FORMAT, AT_CHIP, AT_DUTY, AT_WIDTHS, AT_SEGMENTS = AT_WIDTHS + MAX_LINES,
	AT_UNCHECKED = AT_SEGMENTS + 2 * (MAX_SEGMENT + 1), AT_END,
};

/* Reads the next entry, which must start with that word, and returns its value. */
static const char *expect(struct reader *reader, struct entry **link, enum slot slot,
			  const char *word, const char *example)
{
	while (*link)
		link = &(*link)->next;
	*link = entry_read(reader, false);
	(*link)->slot = slot;
	if (!strcasecmp((*link)->word, word))
		return (*link)->value;
	reader_fail(reader, "a map has \"%s %s\" here", word, example);
	return NULL;
}

static bool read_header(struct map *map, struct map_file *file, struct reader *reader)
{
	const char *value = expect(reader, &file->entries, AT_FORMAT, FORMAT, VERSION);
	const struct chip_spec *spec;
	char example[16], *end;
	long duty;

	if (!value)
		return false;
	if (!matches(value, "[1-" VERSION "]"))
		return reader_fail(reader, "the format is %.20s, and this program reads 1 to %s",
				   value, VERSION);
	file->version = *value - '0';
	value = expect(reader, &file->entries, AT_CHIP, "chip",
		       map->spec ? map->spec->name : "lc75823");
	if (!value)
		return false;
	spec = spec_find(value);
	if (map->spec && spec != map->spec)
		return reader_fail(reader, "this maps an %.20s, and the display is an %s; "
				   "choose another --file", value, map->spec->name);
	if (!spec)
		return reader_fail(reader, "\"%.20s\" is not a chip that is known", value);

	snprintf(example, sizeof(example), "1/%d", map->spec ? map->duty : spec->duties[0].duty);
	value = expect(reader, &file->entries, AT_DUTY, "duty", example);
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

/* In version 1, dp is stroke d and the point. */
static void respell_points(char *line)
{
	if (isdigit((unsigned char)*line))
		while ((line = strcasestr(line, "dp")))
			*++line = '.';
}

static void note_name(struct map_file *file, const struct reader *reader, const char *name,
		      const char *remark)
{
	complain("%s: line %lld: the name is taken to be \"%s\", %s. Once map has saved the file, "
		 "put the right name in quotes there.", reader->name, reader->number, name, remark);
	file->ambiguous |= file->version < FIRST_WITH_QUOTES;
}

/* Whether the entry without its comment would become a part of another icon, or another's step */
static bool cutting_joins(const struct entry *entries, const struct answer *cut,
			  const struct answer *whole)
{
	struct answer other;
	char why[WHY_SIZE];

	for (const struct entry *entry = entries; entry; entry = entry->next)
		if (has_name(entry->value) && name_parse(entry->value, false, &other, why) &&
		    same_answer(&other, cut) &&
		    !(name_parse(entry->whole, false, &other, why) && same_answer(&other, whole)))
			return true;
	return false;
}

/* A # after a blank was written as a part of the name in version 1, and at first in version 2. */
static bool read_old_name(struct map_file *file, const struct reader *reader, struct entry *entry,
			  struct answer *answer, char *why)
{
	struct answer whole;
	bool can_cut, cut;

	if (!*entry->comment || !name_parse(entry->whole, false, &whole, why))
		return name_parse(entry->value, false, answer, why);
	can_cut = name_parse(entry->value, false, answer, why);
	cut = can_cut && file->version > 1 && !cutting_joins(file->entries, answer, &whole);
	if (can_cut)
		note_name(file, reader, cut ? answer->name : whole.name,
			  FORMATTED("but may be \"%s\"", cut ? whole.name : answer->name));
	if (!cut) {
		*answer = whole;
		entry->comment = "";
	}
	return true;
}

static bool read_answer(const struct map *map, struct map_file *file, const struct reader *reader,
			struct entry *entry, struct answer *answer, char *why)
{
	bool old = file->version < FIRST_WITH_QUOTES, commented = *entry->comment;
	struct answer bare;

	if (file->version == 1)
		respell_points(entry->value);
	if (old && has_name(entry->value) ? !read_old_name(file, reader, entry, answer, why) :
					    !answer_parse(map, entry->value, NULL, answer, why))
		return false;
	/* The rest is about names with no pair of quotes around them. */
	if (!*answer->name || !name_parse(entry->value, false, &bare, why) ||
	    !same_answer(&bare, answer))
		return true;
	if (!old && *answer->name == '"')
		return refuse(why, "a name in quotes is written like =\"CD #A\" or =\"12\"\" LP\"");
	if (!commented && name_looks_commented(answer->name))
		note_name(file, reader, answer->name, "as a comment starts with a blank and a #");
	return true;
}

static bool read_segment(struct map *map, struct map_file *file, struct reader *reader,
			 struct entry *entry)
{
	char *word = entry->word, *end, why[WHY_SIZE];
	long number = strtol(word + (toupper((unsigned char)*word) == 'D'), &end, 10);
	struct answer answer, *own;

	if (*end || number < 1 || number > MAX_SEGMENT || !map->usable[number])
		return reader_fail(reader, "\"%.20s\" is not one of the display's segments", word);
	own = &map->answers[number];
	if (own->meaning && (!entry->also || *own->also))
		return reader_fail(reader, "D%ld is there twice", number);
	if (!read_answer(map, file, reader, entry, &answer, why))
		return reader_fail(reader, "%s", why);
	if (entry->also && (answer.meaning != IN_ICON || (own->meaning && own->meaning != IN_ICON)))
		return reader_fail(reader, "only two icons can share a segment");
	/* Version 2 was written with a step twice, for an overlay with two bars of one name. */
	if (file->version == 2 && answer.meaning == IN_BAR &&
	    map_rename_bar(map, answer.name, answer.step))
		note_name(file, reader, answer.name, "as an earlier bar has that step");
	if (map_rival(map, &answer))
		return reader_fail(reader, "D%d is already that %s", map_rival(map, &answer),
				   answer.use_count ? "stroke" : *answer.name ? "step" : "dot");

	entry->slot = AT_SEGMENTS + 2 * (int)number + !!own->meaning;
	answer.guessed = entry->guess && (file->version > 1 || answer.use_count == 1);
	answer.passed = answer.guessed ? 0 : ALL_PASSED;
	if (own->meaning)
		memcpy(own->also, answer.name, sizeof(own->also));
	else
		*own = answer;
	return true;
}

static bool read_cell_width(struct map *map, struct reader *reader, struct entry *entry)
{
	char *text;
	long line = strtol(entry->value, &text, 10), width = strtol(text, &text, 10);

	if (*text || line < 1 || line > MAX_LINES || width < 5 || width > 8)
		return reader_fail(reader, "cell-width takes a line, and a width from 5 to 8");
	entry->slot = AT_WIDTHS + (int)line - 1;
	map->cell_widths[line - 1] = (int)width;
	return true;
}

bool map_read(struct map *map, struct map_file *file, struct reader *reader)
{
	bool unchecked[MAX_SEGMENT + 1] = { false };
	struct entry *duty, *entry;

	if (!read_header(map, file, reader))
		return false;
	/* All entries are read first, as the meaning of an old name depends on the others. */
	duty = file->entries->next->next;
	for (entry = duty; *entry->word; entry = entry->next)
		entry->next = entry_read(reader, file->version >= FIRST_WITH_QUOTES);
	entry->slot = AT_END;

	for (entry = duty->next; entry && *entry->word && !reader->failed; entry = entry->next) {
		reader->number = entry->line;
		entry->slot = AT_UNCHECKED;
		if (!strcasecmp(entry->word, "cell-width"))
			read_cell_width(map, reader, entry);
		else if (strcasecmp(entry->word, "unchecked") != 0)
			read_segment(map, file, reader, entry);
		else if (!list_parse(entry->value, unchecked))
			reader_fail(reader, "unchecked takes a list such as 1-8,37");
	}
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (unchecked[number])
			map->answers[number].passed = 0;
	return !reader->failed;
}

enum status map_load(struct map *map, struct map_file *file)
{
	AUTO_FILE FILE *in = fopen(file->name, "re");
	AUTO_FREE struct reader *reader = NULL;

	if (!in && errno == ENOENT && map->spec)
		return STATUS_OK;
	if (!in)
		return FAIL(STATUS_FAILED, "%s: %m", file->name);
	reader = reader_new(in, file->name);
	return map_read(map, file, reader) ? STATUS_OK : STATUS_BAD_INPUT;
}

static void print_answer(const struct entry *entries, int slot, const char *words,
			 const struct answer *answer, FILE *out)
{
	AUTO_FREE struct text text = { 0 };

	fprintf(text_open(&text), "D%d %s", (slot - AT_SEGMENTS) / 2, words);
	answer_print(answer, text.file);
	text_close(&text);
	entry_print(entries, slot, answer->meaning ? text.bytes : "", out);
}

static void print_segment(const struct entry *entries, int number, struct answer answer,
			  bool unchecked, FILE *out)
{
	struct answer also = { *answer.also ? IN_ICON : UNKNOWN };
	int slot = AT_SEGMENTS + 2 * number;

	/* A segment that is to be asked again keeps its line, if that has a comment. */
	for (const struct entry *entry = entries; entry && !answer.meaning; entry = entry->next)
		if (entry->slot == slot && *entry->comment)
			answer.meaning = SKIPPED;
	memcpy(also.name, answer.also, sizeof(also.name));
	print_answer(entries, slot, answer.guessed && unchecked ? "guess " : "", &answer, out);
	print_answer(entries, slot + 1, "also ", &also, out);
}

bool map_save(const struct map *map, const bool *unchecked, struct map_file *file)
{
	bool keep = file->saved.bytes ? !file_is(file->name, &file->saved) : file->ambiguous;
	const struct entry *entries = file->entries;
	FILE *out;

	free(file->saved.bytes);
	out = text_open(&file->saved);
	entry_print(entries, AT_FORMAT, FORMAT " " VERSION, out);
	fputs(HEADING, out);
	entry_print(entries, AT_CHIP, FORMATTED("chip %s", map->spec->name), out);
	entry_print(entries, AT_DUTY, FORMATTED("duty 1/%d", map->duty), out);
	for (int line = 0; line < MAX_LINES; line++)
		entry_print(entries, AT_WIDTHS + line, !map->cell_widths[line] ? "" :
			    FORMATTED("cell-width %d %d", line + 1, map->cell_widths[line]), out);
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (map->usable[number])
			print_segment(entries, number, map->answers[number], unchecked[number],
				      out);
	entry_print(entries, AT_UNCHECKED, !memchr(unchecked, true, MAX_SEGMENT + 1) ? "" :
		    FORMATTED("unchecked %s", LIST_OF(unchecked)), out);
	entry_print(entries, AT_END, "", out);
	text_close(&file->saved);
	return replace_file(file->name, &file->saved, keep);
}

void map_file_free(struct map_file *file)
{
	entries_free(file->entries);
	free(file->saved.bytes);
}
