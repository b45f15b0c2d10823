// SPDX-License-Identifier: GPL-2.0-only
/* Value change dumps (IEEE 1364) */

#include <stdlib.h>
#include <string.h>

#include "readers.h"

#define TEXT_SIZE	512

struct vcd {
	struct capture *capture;
	char *rest;
	double ns_per_tick;
	/* Of each channel */
	char codes[MAX_CHANNELS][TEXT_SIZE];
	char scope[TEXT_SIZE];
	/* The words of the latest declaration */
	char text[TEXT_SIZE];
	uint64_t levels;
	/* A time or a value has been read, and not yet played. */
	bool pending;
	double now;
};

static char *next_word(struct vcd *vcd)
{
	while (vcd->rest) {
		char *word = vcd->rest;

		while (*word && (unsigned char)*word <= ' ')
			word++;
		for (vcd->rest = word; (unsigned char)*vcd->rest > ' ';)
			vcd->rest++;
		if (*vcd->rest)
			*vcd->rest++ = '\0';
		if (*word)
			return word;
		vcd->rest = reader_line(vcd->capture->reader);
	}
	return NULL;
}

/* Keeps the words up to $end, as many as fit, with one space between them. */
static bool read_to_end(struct vcd *vcd)
{
	long long first = vcd->capture->reader->number;

	vcd->text[0] = '\0';
	for (char *word = next_word(vcd); word; word = next_word(vcd)) {
		if (!strcmp(word, "$end"))
			return true;
		APPEND(vcd->text, " ", "%s", word);
	}
	return reader_fail(vcd->capture->reader, "the keyword on line %lld has no $end", first);
}

static bool take_timescale(struct vcd *vcd)
{
	char *unit;
	double count = strtod(vcd->text, &unit);

	vcd->ns_per_tick = count * parse_unit(trim(unit));
	return vcd->ns_per_tick > 0 ||
	       reader_fail(vcd->capture->reader, "\"%s\" is not a timescale like 1 ns", vcd->text);
}

static void leave_scope(char *scope)
{
	char *point = *scope ? memrchr(scope, '.', strlen(scope) - 1) : NULL;

	*(point ? point + 1 : scope) = '\0';
}

/* -1 if there is none */
static int channel_of(const struct vcd *vcd, const char *code)
{
	for (int i = 0; i < vcd->capture->channels.count; i++)
		if (*code == *vcd->codes[i] && !strcmp(code, vcd->codes[i]))
			return i;
	return -1;
}

/* A bus of several bits is passed over, unless it is named as a pin. */
static bool take_bus(struct vcd *vcd, const char *name, const char *size)
{
	for (int pin = CE; pin <= INH; pin++) {
		enum claim claim = channels_claim(&vcd->capture->channels, pin, name);

		if (claim == OWN_NAME || claim == OPTION_NAME)
			return reader_fail(vcd->capture->reader, "%s is %s bits wide, not 1",
					   name, size);
	}
	return true;
}

static bool take_variable(struct vcd *vcd)
{
	char size[TEXT_SIZE], code[TEXT_SIZE], name[TEXT_SIZE], full_name[2 * TEXT_SIZE];
	bool nested = strchr(vcd->scope, '.') != strrchr(vcd->scope, '.');
	struct channels *channels = &vcd->capture->channels;
	int channel;

	if (sscanf(vcd->text, "%*s %511s %511s %511[^\n]", size, code, name) != 3)
		return reader_fail(vcd->capture->reader, "$var needs a type, size, code and name");
	if (strcmp(size, "1") != 0)
		return take_bus(vcd, name, size);
	snprintf(full_name, sizeof(full_name), "%s%s", vcd->scope, name);

	/* One signal may be declared in several scopes, under one code. */
	channel = channel_of(vcd, code);
	if (channel < 0)
		channel = channels_add(channels, name, full_name, nested);
	if (channel >= 0) {
		channels_alias(channels, channel, name, full_name);
		snprintf(vcd->codes[channel], TEXT_SIZE, "%s", code);
	}
	return true;
}

static bool read_declaration(struct vcd *vcd, const char *word)
{
	const char *keyword = FORMATTED("%s", word), *rate;

	if (*keyword != '$')
		return reader_fail(vcd->capture->reader,
				   "\"%.40s\" is not a keyword, and $enddefinitions has not come",
				   keyword);
	if (!read_to_end(vcd))
		return false;
	/* sigrok gives the sample rate only here. */
	rate = strcmp(keyword, "$comment") ? NULL : strstr(vcd->text, "channels at ");
	if (rate)
		vcd->capture->rate = parse_rate(rate + strlen("channels at "));
	else if (!strcmp(keyword, "$scope"))
		APPEND(vcd->scope, "", "%.100s.", trim(strchrnul(vcd->text, ' ')));
	else if (!strcmp(keyword, "$upscope"))
		leave_scope(vcd->scope);
	else if (!strcmp(keyword, "$timescale"))
		return take_timescale(vcd);
	return strcmp(keyword, "$var") != 0 || take_variable(vcd);
}

static bool read_header(struct vcd *vcd)
{
	for (char *word = next_word(vcd); word; word = next_word(vcd)) {
		if (!strcmp(word, "$enddefinitions"))
			return read_to_end(vcd) && capture_begin(vcd->capture);
		if (!read_declaration(vcd, word))
			return false;
	}
	return reader_fail(vcd->capture->reader, "the file ends before $enddefinitions");
}

static bool play(struct vcd *vcd)
{
	return !vcd->pending ||
	       capture_sample(vcd->capture, vcd->now * vcd->ns_per_tick, vcd->levels);
}

static bool take_time(struct vcd *vcd, const char *word)
{
	const char *digit = word + 1;
	double ticks = 0;

	for (; *digit >= '0' && *digit <= '9'; digit++)
		ticks = ticks * 10 + (*digit - '0');
	if (*digit || digit == word + 1)
		return reader_fail(vcd->capture->reader, "\"%.40s\" is not a time", word);
	if (ticks < vcd->now)
		return reader_fail(vcd->capture->reader, "the time goes backward");
	if (ticks > vcd->now && !play(vcd))
		return false;
	vcd->now = ticks;
	return true;
}

/* x and z leave a pin as it was. */
static bool take_value(struct vcd *vcd, char value, const char *code)
{
	int channel;

	if (!code || !*code)
		return reader_fail(vcd->capture->reader, "a value has no code after it");
	channel = channel_of(vcd, code);
	if (channel >= 0 && value == '0')
		vcd->levels &= ~(1ULL << channel);
	else if (channel >= 0 && value == '1')
		vcd->levels |= 1ULL << channel;
	vcd->pending = true;
	return true;
}

static bool take_word(struct vcd *vcd, const char *word)
{
	char last;

	switch (*word) {
	case '#':
		return take_time(vcd, word);
	case '0': case '1': case 'x': case 'X': case 'z': case 'Z':
		return take_value(vcd, *word, word + 1);
	case 'b': case 'B': case 'r': case 'R':
		last = word[strlen(word) - 1];
		return take_value(vcd, last, next_word(vcd));
	default:
		if (starts_with_nocase(word, "$dump") || !strcmp(word, "$end"))
			return true;
		if (!strcmp(word, "$comment"))
			return read_to_end(vcd);
		return reader_fail(vcd->capture->reader,
				   "\"%.40s\" is not a time, a value or a $comment", word);
	}
}

bool vcd_play(struct capture *capture, char *line)
{
	struct vcd vcd = { .capture = capture, .rest = line };

	if (!read_header(&vcd))
		return false;
	capture->timed = vcd.ns_per_tick > 0;
	for (char *word = next_word(&vcd); word && take_word(&vcd, word);)
		word = next_word(&vcd);
	return !capture->reader->failed && play(&vcd);
}
