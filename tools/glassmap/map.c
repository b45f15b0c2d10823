// SPDX-License-Identifier: GPL-2.0-only
/* What is known of each segment, and what follows from all of them */

#include <stddef.h>
#include <string.h>

#include "map.h"

void map_init(struct map *map, const struct chip_spec *spec, int duty, int port_count,
	      int key_rows)
{
	memset(map, 0, sizeof(*map));
	map->spec = spec;
	map->duty = duty;
	for (int number = spec_last(spec, duty); number; number--)
		map->usable[number] = spec_drives(spec, spec_place(spec, duty, number).pin,
						  port_count, key_rows);
}

bool map_is_open(const struct map *map, int number)
{
	return number >= 1 && number <= MAX_SEGMENT && map->usable[number] &&
	       map->answers[number].meaning == UNKNOWN;
}

int map_owner(const struct map *map, const struct use *use)
{
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];

		for (const struct use *own = answer->uses; own < answer->uses + answer->use_count;
		     own++)
			if (own->line == use->line && own->digit == use->digit &&
			    own->strokes & use->strokes & ~PIECE &&
			    !((own->strokes ^ use->strokes) & PIECE))
				return number;
	}
	return 0;
}

int map_rival(const struct map *map, const struct answer *answer)
{
	int rival = 0;

	for (int i = 0; i < answer->use_count && !rival; i++)
		rival = map_owner(map, &answer->uses[i]);
	if (answer->meaning != IN_BAR && answer->meaning != IN_MATRIX)
		return rival;
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (same_answer(&map->answers[number], answer))
			return number;
	return 0;
}

bool map_rename_bar(const struct map *map, char *name, int step)
{
	const char *stem = make_printable(FORMATTED("%.*s", ICON_BYTES - 4, name));
	int count = 1;

	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = &map->answers[number];

		if (answer->meaning != IN_BAR || strcmp(answer->name, name) != 0 ||
		    (step != ANY_STEP && step != answer->step))
			continue;
		/* same_answer() compares every byte. */
		memset(name, 0, ICON_BYTES + 1);
		append(name, ICON_BYTES + 1, "", "%s-%d", stem, ++count);
		number = 0;
	}
	return count > 1;
}

int map_lines(const struct map *map, const struct answer *more)
{
	unsigned int lines = 0;

	for (int number = 0; number <= MAX_SEGMENT; number++) {
		const struct answer *answer = number ? &map->answers[number] : more;

		for (int i = 0; i < answer->use_count; i++)
			lines |= BIT(answer->uses[i].line);
		if (answer->meaning == IN_MATRIX)
			lines |= BIT(MAX_LINES + answer->dot.line);
	}
	return __builtin_popcount(lines);
}

int map_count(const struct map *map, enum meaning meaning)
{
	int count = 0;

	for (int number = 1; number <= MAX_SEGMENT; number++)
		count += map->usable[number] && map->answers[number].meaning == meaning;
	return count;
}

int map_found(const struct map *map)
{
	return map_count(map, IN_DIGIT) + map_count(map, IN_ICON) + map_count(map, IN_BAR) +
	       map_count(map, IN_MATRIX);
}

int count_lit(const bool *lit)
{
	int count = 0;

	for (int number = 1; number <= MAX_SEGMENT; number++)
		count += lit[number];
	return count;
}

bool is_dot_on(const struct answer *answer, int line)
{
	return answer->meaning == IN_MATRIX && answer->dot.line == line;
}

bool is_in_line(const struct answer *answer)
{
	return answer->meaning == IN_DIGIT || answer->meaning == IN_MATRIX;
}

bool same_answer(const struct answer *a, const struct answer *b)
{
	return !memcmp(a, b, offsetof(struct answer, guessed));
}
