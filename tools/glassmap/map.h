/* SPDX-License-Identifier: GPL-2.0-only */
/* What is known of each segment of a glass */
#ifndef GLASSMAP_MAP_H
#define GLASSMAP_MAP_H

#include "base/reader.h"
#include "base/utf8.h"
#include "glass/glass.h"

#define MAX_USES	4
/* With the longest label, all that fits in the name of an LED */
#define ICON_BYTES	30
/* The driver's limits */
#define MAX_STEPS	255
#define MAX_WIDTH	255
#define MAX_HEIGHT	64

#define WHY_SIZE	160
/* Writes the reason, and is false. */
#define refuse(why, ...)	(snprintf(why, WHY_SIZE, __VA_ARGS__), !make_printable(why))
#define BIT(n)		(1U << (n))
#define MARKS		(BIT(S_POINT) | BIT(S_COLON))
/* With strokes: the segment is their second piece. */
#define PIECE		BIT(STROKES)
/* What has no second piece */
#define WHOLE_ONLY	(MARKS | BIT(S_CENTRE) | PIECE)
#define ALL_PASSED	(~0U)
#define ANY_STEP	(-1)

enum meaning { UNKNOWN, SKIPPED, NOTHING, IN_DIGIT, IN_ICON, IN_BAR, IN_MATRIX };
enum axis { X, Y };

/* Strokes of one digit. All that is counted counts from 0 here, and from 1 for the user. */
struct use {
	int line, digit;
	unsigned int strokes;
};

struct dot {
	int line, at[2];
};

struct answer {
	enum meaning meaning;
	int use_count;
	struct use uses[MAX_USES];
	struct dot dot;
	int step;
	/* Of an icon or a bar, and of a second icon that shares the segment */
	char name[ICON_BYTES + 1], also[ICON_BYTES + 1];

	/* What follows is not compared. A guess has been seen only together with others. */
	bool guessed;
	/* The pictures of check.c that it has been seen in */
	unsigned int passed;
};

struct map {
	const struct chip_spec *spec;
	int duty;
	/* By D number. Those of port and key pins are not usable. */
	bool usable[MAX_SEGMENT + 1];
	struct answer answers[MAX_SEGMENT + 1];
	int cell_widths[MAX_LINES];
	/* Some of the glass that it was made from is on pins that are not usable. */
	bool partial;
};

/* The file that a map is kept in */
struct map_file {
	const char *name;
	int version;
	/* As they were read, for their comments */
	struct entry *entries;
	/* It is of version 1 or 2, and some name can be read two ways. */
	bool ambiguous;
	/* What was last written to it */
	struct text saved;
};

/* map.c */
void map_init(struct map *map, const struct chip_spec *spec, int duty, int port_count,
	      int key_rows);
/* Whether the number is a segment of which nothing is known */
bool map_is_open(const struct map *map, int number);
/* The D number that is the same piece of any of these strokes, or 0 */
int map_owner(const struct map *map, const struct use *use);
/* A D number that is already a stroke, step or dot that the answer names, or 0 */
int map_rival(const struct map *map, const struct answer *answer);
/* If a bar of that name has the step, changes the name to the first of NAME-2... that has not. */
bool map_rename_bar(const struct map *map, char *name, int step);
/* How many lines an overlay would need with one more answer */
int map_lines(const struct map *map, const struct answer *more);
int map_count(const struct map *map, enum meaning meaning);
/* Of the segments that are on the glass */
int map_found(const struct map *map);
int count_lit(const bool *lit);
bool is_in_line(const struct answer *answer);
bool is_dot_on(const struct answer *answer, int line);
bool same_answer(const struct answer *a, const struct answer *b);

/* answer.c */
/*
 * Reads an answer such as "3a", "=ST" or "n". A stroke with no digit before it is in the `current`
 * one, if that is given. On failure, `why` says why.
 */
bool answer_parse(const struct map *map, const char *text, const struct use *current,
		  struct answer *answer, char *why);
/* False if the answer has no room for another digit */
bool answer_add(struct answer *answer, const struct use *use);
void answer_print(const struct answer *answer, FILE *out);

/* name.c. A text is a whole answer. Without `quotes`, as before version 3, a " is only a sign. */
bool has_name(const char *text);
/* The first #. In a name with no quotes, it needs a blank before it and no numeral after it. */
char *find_comment(const char *text, bool quotes);
bool name_parse(const char *text, bool quotes, struct answer *answer, char *why);
/* Such as "st# stereo" or "st ; stereo" */
bool name_looks_commented(const char *name);
/* In quotes, if it could be read in another way without them */
void name_print(const char *name, FILE *out);

/* convert.c. The caller frees a glass. */
/* With `only`, the glass has just those segments. */
struct glass *map_to_glass(const struct map *map, const bool *only);
/* Fills an empty map with guesses. */
void map_from_glass(struct map *map, const struct glass *glass);
/* 0 for a place that is not a usable segment */
int map_number(const struct map *map, struct place place);
/* Draws what a glass shows when those segments are lit, and nothing else of it. */
void map_draw(const struct map *map, const bool *lit, int columns, FILE *out);

/* file.c. Each reports its errors. A map with no chip takes the file's. */
bool map_read(struct map *map, struct map_file *file, struct reader *reader);
/* If the map has a chip, a file that does not exist is an empty map. */
enum status map_load(struct map *map, struct map_file *file);
/* A file that was ambiguous, or that someone has changed since the last save, is kept as NAME~. */
bool map_save(const struct map *map, const bool *unchecked, struct map_file *file);
void map_file_free(struct map_file *file);
#define AUTO_MAP_FILE	CLEANUP(map_file_free)

#endif
