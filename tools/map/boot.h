/* SPDX-License-Identifier: GPL-2.0-only */
/* Where a Raspberry Pi has config.txt and its overlays, and who owns that file */
#ifndef MAP_BOOT_H
#define MAP_BOOT_H

#include "config.h"

#define CONFIG		"config.txt"
#define USER_CONFIG	"userconfig.txt"
#define DEBIAN_CONFIG	"/etc/default/raspi-firmware-custom"
#define MAX_FILES	16
#define TOO_MANY_FILES	CONFIG " includes more than %d files", MAX_FILES - 1

struct boot {
	struct path directory;
	/* What goes before an overlay's name: a directory with its slash, as a rule */
	struct path overlays;
	/* Debian and Volumio rewrite config.txt, and give users the other two files. */
	enum { OWNED_BY_USER, OWNED_BY_DEBIAN, OWNED_BY_VOLUMIO } owner;
};

/* False when it has said why not. */
bool boot_find(struct boot *boot, struct filters filters);

#endif
