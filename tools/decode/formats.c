// SPDX-License-Identifier: GPL-2.0-only
/* Tells what kind of file a capture is, and reads it or says how to make one that can be read */

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/program.h"
#include "readers.h"

/* Where a zip archive has the name of its first member */
#define MEMBER		30
#define MAX_WORDS	5
#define SPREADSHEET	"a spreadsheet; choose File > Save As, and CSV"

/* A file is known by its first bytes, or if it is not text by its suffix. */
static const struct format {
	const char *suffix, *magic;
	size_t at;
	/* What it is and what to do, or else a command that, with its name, writes it as text */
	const char *advice, *command;
} formats[] = {
	{ ".sr", "version", MEMBER, NULL, "sigrok-cli -O vcd -i" },
	{ ".sal", "digital-", MEMBER, "Logic 2's own file; " FROM_LOGIC_2 },
	{ ".sal", "meta.json", MEMBER, "Logic 2's own file; " FROM_LOGIC_2 },
	{ NULL, "<SALEAE>", 0, "a binary export; " FROM_LOGIC_2 },
	{ ".logicdata", "Data save", 3, "Logic 1's own file; " FROM_LOGIC_1 },
	{ ".dsl", "header", MEMBER, "DSView's own file; " FROM_DSVIEW },
	{ ".xlsx", "[Content_Types]", MEMBER, SPREADSHEET },
	{ ".ods", "mimetype", MEMBER, SPREADSHEET },
	{ ".xls", "\xd0\xcf\x11\xe0", 0, SPREADSHEET },
	{ ".gz", "\x1f\x8b", 0, NULL, "gzip -dc" },
	{ ".xz", "\xfd\x37zXZ", 0, NULL, "xz -dc" },
	{ ".bz2", "1AY&SY", 4, NULL, "bzip2 -dc" },
	{ ".zst", "\x28\xb5\x2f\xfd", 0, NULL, "zstd -dc" },
};

static const struct format *format_of(struct reader *reader)
{
	const char *suffix = strrchr(reader->name, '.');
	size_t size = reader_peek(reader);
	bool zip = size > MEMBER && !memcmp(reader->bytes, "PK\3\4", 4);
	bool binary = zip || memmem(reader->bytes, size, "\0\0\0\0\0\0\0", 7);

	for (int i = 0; i < ARRAY_SIZE(formats); i++) {
		const char *magic = formats[i].magic;
		size_t at = formats[i].at;

		if ((zip || at != MEMBER) && size >= at + strlen(magic) &&
		    !memcmp(reader->bytes + at, magic, strlen(magic)))
			return &formats[i];
	}
	for (int i = 0; i < ARRAY_SIZE(formats) && binary && suffix; i++)
		if (formats[i].suffix && !strcasecmp(suffix, formats[i].suffix))
			return &formats[i];
	return NULL;
}

static bool play_text(struct capture *capture)
{
	char *line;

	do
		line = reader_line(capture->reader);
	while (line && !*trim(line));
	if (!line)
		return reader_fail(capture->reader, "the file is empty");

	/* The search for a CSV header passes over titles, and hands on a file that is VCD. */
	csv_play(capture, line);
	return capture_end(capture);
}

/* Gives the command for a shell, in which the file's name stays one word. */
static bool advise(const char *name, const char *why, const char *command, const char *file)
{
	char quoted[PATH_MAX] = "";

	for (; *file; file++)
		APPEND(quoted, "", *file == '\'' ? "'\\''" : "%c", *file);
	return complain("%s: %s: %s '%s' | lc758xx decode -", name, why, command, quoted);
}

static bool play_output(struct capture *capture, const char *command, const char *file)
{
	const char *words[MAX_WORDS + 1] = { 0 };
	char *rest = FORMATTED("%s", command);
	struct reader *own = capture->reader;
	bool empty, played;
	struct program program;

	for (int i = 0; !i || words[i - 1] != file; i++)
		words[i] = strsep(&rest, " ") ?: file;
	if (!program_start(&program, words))
		return advise(own->name, FORMATTED("this needs %s (%m). With that installed, run",
						   *words), command, file);
	capture->reader = reader_new(program.output, own->name);
	empty = !reader_peek(capture->reader);
	played = !empty && play_text(capture);
	free(capture->reader);
	capture->reader = own;
	if ((!program_end(&program) && played) || empty)
		return complain("%s: %s cannot read all of it", own->name, *words);
	return played;
}

bool formats_play(struct capture *capture)
{
	const struct format *format = format_of(capture->reader);
	const char *name = capture->reader->name;
	FILE *file = capture->reader->file;
	struct stat kind;

	if (!format)
		return play_text(capture);
	if (format->advice)
		return complain("%s: this is %s", name, format->advice);
	if (file == stdin || fstat(fileno(file), &kind) || !S_ISREG(kind.st_mode))
		return advise(name, "this is not text; give the file's name, or run",
			      format->command, "FILE");
	return play_output(capture, format->command, *name == '-' ? JOINED(".", name) : name);
}
