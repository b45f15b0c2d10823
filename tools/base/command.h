/* SPDX-License-Identifier: GPL-2.0-only */
/* What the subcommands share */
#ifndef BASE_COMMAND_H
#define BASE_COMMAND_H

#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>

#include "node.h"

enum status {
	STATUS_OK,
	STATUS_FAILED,
	STATUS_USAGE,
	STATUS_BAD_INPUT,
	STATUS_BREACH,
	STATUS_UNFINISHED,
};

struct values {
	const char **items;
	int count;
};

/* An option. Its value goes to `value`, and is "" if it has none. */
struct flag {
	const char *name;
	/* no_argument, required_argument or optional_argument */
	int argument;
	const char **value;
	/* In place of `value`, for an option that may be given any number of times */
	struct values *values;
};

#define MAX_FLAGS	12
#define ROOT_HELP	"  --root DIR     look for sys, dev, boot and the rest under DIR\n"
#define ROOT_FLAG	{ "root", required_argument, &root }
extern const char *root;

struct command {
	const char *name, *usage, *summary, *help;
	struct flag flags[MAX_FLAGS];
	int min_operands, max_operands;
	/* The operand is NULL if there is none. */
	enum status (*run)(const char *operand);
	/* If not NULL, the first operand goes here, and `run` gets the second. */
	const char **first_operand;
};

/* A string that is printed to. The caller frees `bytes`, which is first so that AUTO_FREE can. */
struct text {
	char *bytes;
	FILE *file;
	size_t size;
};

/* Prints a line on standard error, and returns false. */
PRINTF(1, 2) bool complain(const char *format, ...);
/* The same, and gives a status. */
#define FAIL(status, ...)	(complain(__VA_ARGS__), status)
/* These end the program if there is no memory. What is allocated is zeroed. */
void *need(void *memory);
void *allocate(size_t size);
FILE *text_open(struct text *text);
char *text_close(struct text *text);
/* For a variable that is freed or closed at the end of its block */
#define AUTO_FREE	CLEANUP(free_pointer)
#define AUTO_FILE	CLEANUP(close_file)
#define AUTO_CLOSE	CLEANUP(close_descriptor)
void free_pointer(void *pointer);
void close_file(FILE **file);
void close_descriptor(const int *file);

/* Adds to a string, after `between` unless it is empty, as far as it has room. Returns it. */
PRINTF(4, 5) char *append(char *text, size_t size, const char *between, const char *format, ...);
#define APPEND(array, ...)	append(array, sizeof(array), __VA_ARGS__)
/* A string that lasts to the end of the block */
#define FORMATTED(...)		append((char[PATH_MAX]) { 0 }, PATH_MAX, "", __VA_ARGS__)
char *trim(char *text);
bool starts_with(const char *text, const char *start);
bool starts_with_nocase(const char *text, const char *start);
/* Whether a text fits one of a shell's patterns, such as "y|yes" or "*-names", in any case */
bool matches(const char *text, const char *patterns);

#endif
