// SPDX-License-Identifier: GPL-2.0-only
/* Messages, lists of segments, and signals */

#include <ctype.h>
#include <fnmatch.h>
#include <signal.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "command.h"
#include "utf8.h"

const char *root = "";
static volatile sig_atomic_t signalled;
static sigset_t usual_mask;

bool complain(const char *format, ...)
{
	char text[1024];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	fflush(stdout);
	fprintf(stderr, "lc758xx: %s\n", make_printable(text));
	return false;
}

void *need(void *memory)
{
	if (!memory) {
		complain("out of memory");
		exit(STATUS_FAILED);
	}
	return memory;
}

void *allocate(size_t size)
{
	return need(calloc(1, size));
}

FILE *text_open(struct text *text)
{
	text->file = need(open_memstream(&text->bytes, &text->size));
	return text->file;
}

char *text_close(struct text *text)
{
	return need(fclose(text->file) ? NULL : text->bytes);
}

void free_pointer(void *pointer)
{
	free(*(void **)pointer);
}

void close_file(FILE **file)
{
	if (*file)
		fclose(*file);
}

char *append(char *text, size_t size, const char *between, const char *format, ...)
{
	va_list args;

	strncat(text, *text ? between : "", size - 1 - strlen(text));
	va_start(args, format);
	vsnprintf(strchr(text, '\0'), size - strlen(text), format, args);
	va_end(args);
	return text;
}

/* The length of a space, a tab or a no-break space at the start of the text */
static size_t blank_at(const char *text)
{
	if (*text == ' ' || *text == '\t' || *text == '\r')
		return 1;
	return text[0] == '\xc2' && text[1] == '\xa0' ? 2 : 0;
}

char *trim(char *text)
{
	char *end;

	while (blank_at(text))
		text += blank_at(text);
	end = text;
	for (char *at = text; *at;) {
		if (blank_at(at))
			at += blank_at(at);
		else
			end = ++at;
	}
	*end = '\0';
	return text;
}

bool starts_with(const char *text, const char *start)
{
	return !strncasecmp(text, start, strlen(start));
}

bool matches(const char *text, const char *patterns)
{
	for (char *rest = strdupa(patterns), *one; (one = strsep(&rest, "|"));)
		if (!fnmatch(one, text, FNM_CASEFOLD))
			return true;
	return false;
}

char *list_format(const bool *lit, char *text, size_t size)
{
	*text = '\0';
	for (int first = 1, last; first <= MAX_SEGMENT; first = last + 1) {
		for (last = first; lit[first] && last < MAX_SEGMENT && lit[last + 1];)
			last++;
		if (lit[first])
			append(text, size, ",", last > first ? "%d-%d" : "%d", first, last);
	}
	return *text ? text : append(text, size, "", "none");
}

bool list_parse(const char *text, bool *lit)
{
	memset(lit, 0, MAX_SEGMENT + 1);
	if (!strcmp(text, "none"))
		return true;
	while (isdigit((unsigned char)*text)) {
		char *end;
		long first = strtol(text, &end, 10);
		long last = *end == '-' ? strtol(end + 1, &end, 10) : first;

		if (first < 1 || last < first || last > MAX_SEGMENT)
			return false;
		memset(lit + first, true, last - first + 1);
		text = end + (*end == ',');
	}
	return !*text;
}

static void note_signal(int number)
{
	signalled = number;
}

void defer_signals(void)
{
	static const int numbers[] = { SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGPIPE };
	const struct sigaction action = { .sa_handler = note_signal };
	sigset_t mask;

	sigemptyset(&mask);
	for (int i = 0; i < ARRAY_SIZE(numbers); i++) {
		sigaction(numbers[i], &action, NULL);
		sigaddset(&mask, numbers[i]);
	}
	sigprocmask(SIG_BLOCK, &mask, &usual_mask);
}

bool wait_for_any(struct pollfd *files, int count, int ms)
{
	const struct timespec time = { ms / 1000, ms % 1000 * 1000000L }, no_time = { 0 };

	/* With input waiting, ppoll() would not let a pending signal in. */
	ppoll(NULL, 0, &no_time, &usual_mask);
	if (!signalled)
		ppoll(files, count, ms < 0 ? NULL : &time, &usual_mask);
	return !signalled;
}

bool wait_for(int file, int ms)
{
	return wait_for_any(&(struct pollfd) { .fd = file, .events = POLLIN }, 1, ms);
}
