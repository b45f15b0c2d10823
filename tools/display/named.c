// SPDX-License-Identifier: GPL-2.0-only
/* A faceplate is read from its compiled overlay, so that it is described in one place. */

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "glassmap/map.h"
#include "named.h"
#include "pins.h"

#define INSTALLED	"share/lc758xx/overlays"
/* Of the chips' own overlays, the one that has a real glass */
#define COMMON_RADIO	"lc75823"

/* Those that were built or installed with this program come first, unless there is a root. */
const char *find_overlays(struct path *path)
{
	AUTO_FREE char *self = realpath("/proc/self/exe", NULL);
	const char *own = self ? dirname(self) : NULL, *given = *root ? root : NULL;
	const char *const places[][2] = {
		{ given, "usr/local/" INSTALLED }, { given, "usr/" INSTALLED },
		{ own, "../" INSTALLED }, { own, "../overlays" },
		{ root, "usr/local/" INSTALLED }, { root, "usr/" INSTALLED },
	};

	for (int i = 0; i < ARRAY_SIZE(places); i++)
		if (places[i][0] && !access(path_join(path, places[i][0], places[i][1]), F_OK))
			break;
	return path->text;
}

bool name_faceplate(char *name)
{
	if (!matches(name, "lc75*-*.dtbo|" COMMON_RADIO ".dtbo") || strstr(name, "-spi."))
		return false;
	*strrchr(name, '.') = '\0';
	return true;
}

struct glass *faceplate_load(const char *name, const struct chip_spec *spec)
{
	for_each_chip(chip, FORMATTED("%s/%s.dtbo", OVERLAYS, name))
		if (!spec || glass_chip(chip.path) == spec)
			return glass_load(chip.path);
	return NULL;
}

static struct glass *open_map(const char *name, const struct chip_spec *spec)
{
	AUTO_FREE struct map *map = allocate(sizeof(*map));
	AUTO_MAP_FILE struct map_file file = { name };

	if (map_load(map, &file) != STATUS_OK)
		return NULL;
	if (!spec || map->spec == spec)
		return map_to_glass(map, NULL);
	complain("%s maps an %s, not an %s", name, map->spec->name, spec->name);
	return NULL;
}

struct glass *glass_open(const char *name, const struct chip_spec *spec)
{
	char list[VALUE_SIZE] = "";
	struct glass *glass;

	for_each_child(known, OVERLAYS) {
		if (!name_faceplate(known.name))
			continue;
		APPEND(list, ", ", "%s", known.name);
		if (strcasecmp(name, known.name) != 0)
			continue;
		glass = faceplate_load(known.name, spec);
		if (!glass)
			complain("the overlay %s has no %s", known.name,
				 spec ? spec->name : "chip");
		return glass;
	}
	if (!access(name, F_OK))
		return open_map(name, spec);
	complain("%s is neither a file nor a faceplate (%s)", name,
		 *list ? list : "no overlays are installed or built");
	return NULL;
}
