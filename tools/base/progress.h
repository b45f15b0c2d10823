/* SPDX-License-Identifier: GPL-2.0-only */
/* How far a file has been read, on standard error if that is a terminal and the file is slow */
#ifndef BASE_PROGRESS_H
#define BASE_PROGRESS_H

#include <stdio.h>

void progress_show(FILE *file, long long bytes);
/* Before anything else is printed */
void progress_hide(void);

#endif
