// SPDX-License-Identifier: GPL-2.0-only
/* The address of a stream may hold a password or a token, so only its host is ever shown. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/command.h"
#include "base/utf8.h"
#include "tidy.h"
#include "title.h"

struct song {
	const struct tags *tags;
	bool stream, local;
	/* `file` is a stream's host. */
	char file[ROW_SIZE], title[ROW_SIZE], name[ROW_SIZE];
	bool has_artist;
};

/* `host` is after a URL's "://", and is moved past any user. Returns the host name's length. */
static int find_host(const char **host)
{
	const char *end = *host + strcspn(*host, "/?#"), *at = memrchr(*host, '@', end - *host);
	bool has_user = at;

	at = *host = has_user ? at + 1 : *host;
	if (*at == '[')
		return (int)strspn(at, "[0123456789abcdefABCDEF:.") + !!memchr(at, ']', end - at);
	while (isalnum((unsigned char)*at) || (*at && strchr("-._", *at)) || *at & 0x80)
		at++;
	/* A password may have a slash in it, so a name that an @ follows may be part of one. */
	if (strchr(end, '@') && (has_user || !memchr(*host, '.', at - *host)))
		return 0;
	/* With no port after the colon, the name is a user's. */
	return *at == ':' && at + 1 + strspn(at + 1, "0123456789") < end ? 0 : (int)(at - *host);
}

/* A path may have blanks and quotes in it, so there is no telling where it ends. */
void tidy_without_addresses(const char *text, char *out)
{
	AUTO_FREE struct text kept;

	text_open(&kept);
	for (const char *mark; (mark = strstr(text, URL_MARK));) {
		const char *start = mark, *host = mark + strlen(URL_MARK);
		int length = find_host(&host);

		while (start > text && isalnum((unsigned char)start[-1]))
			start--;
		start -= start > text && start[-1] == '"';
		fprintf(kept.file, "%.*s%.*s", (int)(start - text), text, length, host);
		text = length && host[length] == ' ' ? host + length : "";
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

/*
 * For want of a title, some players give the end of the path. Of a stream's it is enough that the
 * two agree into the query, or up to a byte that is not UTF-8, which players spell in many ways.
 */
static bool is_end_of(const char *path, const char *title, bool stream)
{
	for (const char *at = path; at; at = strchr(at, '/') ? strchr(at, '/') + 1 : NULL) {
		const char *rest = at, *next = at;
		int code = utf8_next(&next);

		for (; code > 0 && !strncmp(rest, title + (rest - at), next - rest);
		     code = utf8_next(&next))
			rest = next;
		if ((!code && !title[rest - at]) ||
		    (stream && (code < 0 || memchr(at, '?', rest - at))))
			return true;
	}
	return false;
}

static void text_value(const struct song *song, const char *text, char *value)
{
	(song->local ? tidy : tidy_without_addresses)(text ? text : "", value);
}

/* Stations send "Artist - Title" with a side empty, or as `Artist - text="Title" length="1"`. */
static void trim_stream_title(char *title)
{
	char *text = strstr(title, "- text=\""), *end = text ? strstr(text + 8, "=\"") : NULL;
	size_t length;

	end = end ? memrchr(text + 8, '"', end - text - 8) : NULL;
	if (end) {
		*end = '\0';
		memmove(text + 2, text + 8, end - text - 7);
	}
	/* With no artist, such a text marks a break in the music. */
	if (end && text == title)
		*title = '\0';
	length = strlen(title);
	if (length > 2 && !strcmp(title + length - 2, " -"))
		title[length - 2] = '\0';
	if (starts_with(title, "- "))
		memmove(title, title + 2, length - 1);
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
		memcpy(song->title, is_punctuation(song->name) ? song->file : song->name, ROW_SIZE);
		return;
	}
	if (point && point > name && !strchr(point, ' '))
		*point = '\0';
	tidy(name, song->title);
}

static void describe(struct song *song, const char *format)
{
	const struct tags *tags = song->tags;
	const char *file = tags->file ? tags->file : "", *title = tags->tags[MPD_TAG_TITLE];
	const char *mark = strstr(file, URL_MARK), *artist = tags->tags[MPD_TAG_ARTIST];
	AUTO_FREE char *path = mark ? unescape(file) : need(strdup(file));
	const char *name = tags->tags[MPD_TAG_NAME];

	song->stream = mark && !starts_with_nocase(file, "file:") && !starts_with(file, "cdda:");
	song->local = *file && !song->stream;
	text_value(song, song->stream ? mark : path, song->file);
	if (song->stream)
		*strchrnul(song->file, ' ') = '\0';

	if (title && (is_end_of(file, title, song->stream) || is_end_of(path, title, song->stream)))
		title = NULL;
	if (tags->now_playing && *tags->now_playing) {
		name = title;
		title = tags->now_playing;
	}
	text_value(song, title, song->title);
	text_value(song, name, song->name);
	if (song->stream)
		trim_stream_title(song->title);
	/* Icecast has this name for a station that has none. */
	if (matches(song->name, "no name"))
		*song->name = '\0';
	if (song->stream && (matches(song->title, "no name") || is_punctuation(song->title)) &&
	    !(artist && *artist))
		*song->title = '\0';
	if (!*song->title)
		default_title(song, format, path);
}

/* As MPD writes them: 44100:16:2, with f for floating point, or dsd64:2 */
static void audio_value(const struct mpd_audio_format *audio, const char *name, char *value)
{
	bool dsd = audio->bits == MPD_SAMPLE_FORMAT_DSD;
	/* libmpdclient counts DSD in bytes. */
	unsigned int rate = audio->sample_rate * (dsd ? 8 : 1);
	const char *bits = audio->bits == MPD_SAMPLE_FORMAT_FLOAT ? "f" :
			   FORMATTED("%d", dsd ? 1 : audio->bits);

	if (!strcmp(name, "bits"))
		sprintf(value, "%.3s", bits);
	else if (!strcmp(name, "samplerate"))
		sprintf(value, "%u", rate);
	else if (dsd)
		sprintf(value, "dsd%u:%d", rate / 44100, audio->channels);
	else
		sprintf(value, "%u:%.3s:%d", rate, bits, audio->channels);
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
	} else if (matches(name, "audioformat|samplerate|bits")) {
		if (tags->audio)
			audio_value(tags->audio, name, value);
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
	else if (tag == MPD_TAG_NAME)
		memcpy(value, song->name, ROW_SIZE);
	else if (tag == MPD_TAG_UNKNOWN || tag >= MPD_TAG_COUNT)
		return number_value(song->tags, name, value);
	else if (tag != MPD_TAG_ARTIST || song->has_artist)
		text_value(song, song->tags->tags[tag], value);
	return true;
}

void title_make(const char *format, const struct tags *tags, char *title)
{
	struct song song = { .tags = tags, .has_artist = true };

	describe(&song, format);
	format_expand(format, value_of, &song, title);
}

void title_station(const struct tags *tags, char *station)
{
	struct song song = { .tags = tags };

	describe(&song, "");
	value_of(&song, is_punctuation(song.name) ? "album" : "name", station);
	if (!*station && song.stream)
		value_of(&song, "file", station);
}
