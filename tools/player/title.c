// SPDX-License-Identifier: GPL-2.0-only
/* The address of a stream may hold a password or a token, so only its host is ever shown. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/command.h"
#include "tidy.h"
#include "title.h"

#define URL_MARK	"://"

struct song {
	const struct tags *tags;
	bool stream;
	/* `file` is a stream's host. */
	char file[ROW_SIZE], title[ROW_SIZE];
	bool has_artist;
};

/* `host` is after a URL's "://", and is moved past any user. Returns the host name's length. */
static int find_host(const char **host, const char *end)
{
	const char *at = *host, *stop;

	for (; at < end && !strchr("/?#", *at); at++)
		if (*at == '@')
			*host = at + 1;
	stop = memchr(*host, **host == '[' ? ']' : ':', at - *host);
	return (int)((stop ? stop + (*stop == ']') : at) - *host);
}

void tidy_without_addresses(const char *text, char *out)
{
	AUTO_FREE struct text kept;

	text_open(&kept);
	for (const char *mark; (mark = strstr(text, URL_MARK));) {
		const char *start = mark, *host = mark + strlen(URL_MARK), *end;
		int length;

		while (start > text && isalnum((unsigned char)start[-1]))
			start--;
		end = strchrnul(host, start > text && start[-1] == '"' ? '"' : ' ');
		length = find_host(&host, end);
		fprintf(kept.file, "%.*s%.*s", (int)(start - text), text, length, host);
		text = end;
	}
	fputs(text, kept.file);
	tidy(text_close(&kept), out);
}

/* The caller frees the result. */
static char *unescape(const char *url)
{
	char *plain = allocate(strlen(url) + 1), *out = plain;

	for (; *url; url++) {
		if (*url == '%' && isxdigit((unsigned char)url[1]) &&
		    isxdigit((unsigned char)url[2])) {
			*out++ = (char)strtol((char[]) { url[1], url[2], '\0' }, NULL, 16);
			url += 2;
		} else {
			*out++ = *url;
		}
	}
	return plain;
}

/* For want of a title, some players give the end of the path, with any query. */
static bool is_end_of(const char *path, const char *title)
{
	const char *slash = strchr(path, '/');

	while (slash && strcmp(slash + 1, title) != 0)
		slash = strchr(slash + 1, '/');
	return slash || !strcmp(path, title);
}

static void tag_value(const struct song *song, enum mpd_tag_type tag, char *value)
{
	const char *text = song->tags->tags[tag];

	(song->stream ? tidy_without_addresses : tidy)(text ? text : "", value);
}

/* `path` loses its extension. */
static void default_title(struct song *song, const char *format, char *path)
{
	char *name = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
	char *point = strrchr(name, '.');

	/* A format that names these has its own fallback for a missing title. */
	if (strstr(format, "%file%") || (song->stream && strstr(format, "%name%")))
		return;
	if (song->stream) {
		song->has_artist = false;
		tag_value(song, MPD_TAG_NAME, song->title);
		if (is_punctuation(song->title))
			memcpy(song->title, song->file, ROW_SIZE);
		return;
	}
	if (point && point > name && !strchr(point, ' '))
		*point = '\0';
	tidy(name, song->title);
}

static void describe(struct song *song, const char *format)
{
	const char *file = song->tags->file ? song->tags->file : "";
	const char *title = song->tags->tags[MPD_TAG_TITLE];
	const char *mark = strstr(file, URL_MARK), *host = mark ? mark + strlen(URL_MARK) : "";
	AUTO_FREE char *path = mark ? unescape(file) : need(strdup(file));
	int length = find_host(&host, host + strlen(host));
	char name[ROW_SIZE];

	song->stream = length && !starts_with_nocase(file, "file:");
	snprintf(name, sizeof(name), "%.*s", length, host);
	tidy(song->stream ? name : path, song->file);

	if (title && !is_end_of(file, title) && !is_end_of(path, title))
		tag_value(song, MPD_TAG_TITLE, song->title);
	if (song->stream && is_punctuation(song->title))
		*song->title = '\0';
	if (!*song->title)
		default_title(song, format, path);
}

static bool number_value(const struct tags *tags, const char *name, char *value)
{
	bool time_too = !strcmp(name, "mtime");
	struct tm parts;

	if (!strcmp(name, "time")) {
		if (tags->seconds)
			sprintf(value, "%u:%02u", tags->seconds / 60, tags->seconds % 60);
	} else if (time_too || !strcmp(name, "mdate")) {
		if (tags->modified && localtime_r(&tags->modified, &parts))
			strftime(value, ROW_SIZE, time_too ? "%c" : "%x", &parts);
	} else if (!strcmp(name, "position") || !strcmp(name, "id")) {
		if (tags->position)
			sprintf(value, "%u", *name == 'p' ? tags->position : tags->id);
	} else if (!strcmp(name, "prio")) {
		sprintf(value, "%u", tags->priority);
	} else {
		return false;
	}
	return true;
}

static bool value_of(const void *context, const char *name, char *value)
{
	enum mpd_tag_type tag = mpd_tag_name_iparse(name);
	const struct song *song = context;

	*value = '\0';
	if (tag == MPD_TAG_TITLE || !strcmp(name, "file"))
		memcpy(value, tag == MPD_TAG_TITLE ? song->title : song->file, ROW_SIZE);
	else if (tag == MPD_TAG_UNKNOWN || tag >= MPD_TAG_COUNT)
		return number_value(song->tags, name, value);
	else if (tag != MPD_TAG_ARTIST || song->has_artist)
		tag_value(song, tag, value);
	return true;
}

void title_make(const char *format, const struct tags *tags, char *title)
{
	struct song song = { .tags = tags, .has_artist = true };

	describe(&song, format);
	format_expand(format, value_of, &song, title);
}
