/* SPDX-License-Identifier: GPL-2.0-only */
/* Lines of a text file of any size, in UTF-8, UTF-16 or UTF-32, with any line ending */
#ifndef BASE_READER_H
#define BASE_READER_H

#include "command.h"

#define LINE_SIZE	65536
#define BLOCK_SIZE	65536

struct reader {
	FILE *file;
	const char *name;
	/* Of the latest line, from 1 */
	long long number;
	/* An error has been reported. */
	bool failed;
	/* The file may end anywhere; this line has no end. With both, an error is a warning. */
	bool may_be_cut, unended;
	bool after_cr;
	long long total;
	/* What has been read, and then the same in UTF-8, of which some is left from `at` on */
	const char *encoding;
	size_t held;
	char bytes[BLOCK_SIZE], text[2 * BLOCK_SIZE], *at, *end;
	char line[LINE_SIZE];
};

/* The caller frees it, and closes the file. */
struct reader *reader_new(FILE *file, const char *name);
/* Before the first line: puts the start of the file in `bytes`, and returns its size. */
size_t reader_peek(struct reader *reader);
/* The next line in UTF-8, which the caller may change. NULL at the end, or on an error. */
char *reader_line(struct reader *reader);
/* Reports an error in the latest line, and returns false. */
bool reader_error(struct reader *reader, const char *text);
#define reader_fail(reader, ...)	reader_error(reader, FORMATTED(__VA_ARGS__))

#endif
