/* SPDX-License-Identifier: GPL-2.0-only */
/* Glasses that a user can name: the faceplates that are shipped, and files that `map` wrote */
#ifndef DISPLAY_NAMED_H
#define DISPLAY_NAMED_H

#include "glass/glass.h"

/* The directory of the overlays that are shipped */
const char *find_overlays(struct path *path);
#define OVERLAYS	find_overlays(&(struct path) { 0 })
/* Cuts the suffix off the name of a faceplate's file there. False for any other file. */
bool name_faceplate(char *name);
/* The faceplate's glass on that chip, or with no `spec` on its first. NULL if it has none. */
struct glass *faceplate_load(const char *name, const struct chip_spec *spec);
/*
 * A faceplate as above, or else the glass.map of that name, which must be for `spec` if that is
 * given. NULL when it has said why.
 */
struct glass *glass_open(const char *name, const struct chip_spec *spec);

#endif
