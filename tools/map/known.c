// SPDX-License-Identifier: GPL-2.0-only
/* The running overlay's glass and the faceplates for its chip, each as a map of guesses */

#include <stdlib.h>
#include <string.h>

#include "display/named.h"
#include "known.h"

bool known_is(const struct known *known, const struct map *map)
{
	for (int number = 1; number <= MAX_SEGMENT; number++)
		if (!same_answer(&known->map.answers[number], &map->answers[number]))
			return false;
	return true;
}

bool known_is_kin(const struct known *a, const struct known *b)
{
	for (int number = 1; number <= MAX_SEGMENT; number++) {
		const struct answer *own = &a->map.answers[number];
		const struct answer *other = &b->map.answers[number];

		if ((is_in_line(own) || is_in_line(other)) && !same_answer(own, other))
			return false;
	}
	return map_count(&a->map, IN_DIGIT) || map_count(&a->map, IN_MATRIX);
}

/* Frees the glass. It is left out if there is none, it has nothing, or the list has it. */
static void add(struct known **link, struct glass *glass, const char *name, const struct map *empty)
{
	struct known known = { .map = *empty };

	APPEND(known.name, "", "%s", name);
	if (glass)
		map_from_glass(&known.map, glass);
	glass_free(&glass);
	while (*link && !known_is(*link, &known.map))
		link = &(*link)->next;
	if (!*link && map_found(&known.map))
		*link = memcpy(allocate(sizeof(known)), &known, sizeof(known));
}

struct known *known_list(const struct display *display, const struct map *empty)
{
	const struct chip_spec *spec = display->spec;
	AUTO_FREE struct known *plain = NULL;
	struct known *list = NULL;

	add(&plain, faceplate_load(spec->name, spec), "", empty);
	add(&list, glass_load(display->node.text), "", empty);
	/* The chip's own overlay is only where most users start, so its glass comes last. */
	if (list && plain && known_is(plain, &list->map)) {
		free(list);
		list = NULL;
	}
	for_each_child(file, OVERLAYS)
		if (name_faceplate(file.name))
			add(&list, faceplate_load(file.name, spec), file.name, empty);
	add(&list, glass_load(display->node.text), "", empty);
	return list;
}
