/* SPDX-License-Identifier: GPL-2.0-only */
/* Text from strangers, made fit for a glass */
#ifndef PLAYER_TIDY_H
#define PLAYER_TIDY_H

#include "screen/page.h"

/* One line of UTF-8 with no blank at either end, in ROW_SIZE bytes */
void tidy(const char *text, char *out);
/* These two know only ASCII, unless LC_CTYPE is one of UTF-8. */
bool is_punctuation(const char *text);
/* In place, in ROW_SIZE bytes */
void capitalise(char *text);

#endif
