/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef MISSING_H
#define MISSING_H

/* Prints why each node of a known chip has no display. Returns how many such nodes there are. */
int explain_missing(void);

#endif
