/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MODEL_LIST_H
#define MODEL_LIST_H

#include "base/command.h"
#include "spec.h"

/* Lists such as "1-8,37". `lit` is indexed by D number. An empty list is "none". */
char *list_format(const bool *lit, char *text, size_t size);
#define LIST_OF(lit)	list_format(lit, (char[VALUE_SIZE]) { 0 }, VALUE_SIZE)
bool list_parse(const char *text, bool *lit);

#endif
