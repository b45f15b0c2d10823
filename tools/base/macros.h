/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BASE_MACROS_H
#define BASE_MACROS_H

#define ARRAY_SIZE(array)	((int)(sizeof(array) / sizeof((array)[0])))
#define PRINTF(string, first)	__attribute__((format(printf, string, first)))
/* Has a variable released at the end of its block. */
#define CLEANUP(release)	__attribute__((cleanup(release)))

#endif
