// SPDX-License-Identifier: GPL-2.0-only
/* Holds samples until the channels are chosen, and keeps the time */

#include <string.h>

#include "base/progress.h"
#include "capture.h"
#include "model/bus.h"

/* Far enough from the limit of an int64_t that a difference of two times fits */
#define MAX_NS	4e18

bool capture_begin(struct capture *capture)
{
	capture->header_line = capture->reader->number;
	if (capture->options->rate > 0)
		capture->rate = capture->options->rate;
	return channels_take_options(&capture->channels, capture->reader);
}

/* Where the file gives no rate, it is the lowest that could have made these times. */
static int64_t resolution(const struct capture *capture)
{
	if (capture->rate > 0)
		return (int64_t)(NS_PER_SECOND / capture->rate + 0.999);
	return capture->grain ? capture->grain : INT32_MAX;
}

void capture_doubt_rate(const struct capture *capture)
{
	if (capture->coarse)
		printf("The sample rate, %.3g MHz, looks too low: some pulses last one sample, so "
		       "others\nmay be lost. Capture again at 12 MHz or more.\n",
		       1e3 / (double)resolution(capture));
}

static void play(struct capture *capture, const struct change *change)
{
	int64_t ns = capture->timed ? change->ns - capture->origin : NO_TIME;
	int64_t doubt = resolution(capture);
	const int *of = capture->channels.of;
	unsigned int pins = 0, before = capture->pins;

	for (int pin = CE; pin <= INH; pin++)
		if (of[pin] >= 0)
			pins |= (change->levels >> of[pin] & 1) << pin;
	if (capture->playing)
		keys_watch(&capture->keys, &capture->channels, capture->played.levels,
			   change->levels);
	capture->played = *change;
	capture->pins = pins;

	for (int i = 0; i < capture->chip_count; i++) {
		struct chip *chip = &capture->chips[i];

		chip->bus.resolution = doubt;
		if (!capture->playing) {
			chip->inh_wired &= of[INH] >= 0;
			chip_join(chip, pins);
		} else if (pins != before) {
			chip_pins(chip, pins, ns);
		}
	}
	capture->playing = true;
}

/* NULL if those channels have none */
static const struct flaw *first_flaw(const struct capture *capture, uint64_t channels)
{
	const struct flaw *first = NULL;

	for (int i = 0; i < capture->channels.count; i++) {
		const struct flaw *flaw = &capture->flaws[i];

		if (channels >> i & 1 && flaw->line && (!first || flaw->line < first->line))
			first = flaw;
	}
	return first;
}

/* Plays what is held, as far as the first bad value of a pin. */
static bool release(struct capture *capture)
{
	const struct flaw *flaw = first_flaw(capture, channels_taken(&capture->channels));

	capture->chosen = true;
	channels_print(&capture->channels);
	for (int i = 0; i < capture->held_count; i++)
		if (!flaw || capture->held[i].line < flaw->line)
			play(capture, &capture->held[i]);
	if (!flaw)
		return true;
	capture->reader->number = flaw->line;
	return reader_fail(capture->reader, "%s", flaw->text);
}

static bool choose(struct capture *capture, bool last)
{
	struct reader *reader = capture->reader;
	const struct flaw *flaw = reader->failed ? NULL : first_flaw(capture, UINT64_MAX);
	long long line = reader->number;
	bool chosen;

	reader->number = capture->header_line;
	chosen = channels_choose(&capture->channels, (struct traffic) {
		capture->held, capture->held_count, capture->options->chip }, reader, last);
	reader->number = line;
	for (int i = 0; i < capture->channels.count && capture->timed; i++)
		if (chosen ? i == capture->channels.of[CL] : reader->failed)
			capture->coarse |= traffic_is_coarse(capture->held, capture->held_count, i,
							     resolution(capture));
	if (chosen)
		return release(capture);
	capture_doubt_rate(capture);
	if (reader->failed && flaw)
		complain("%s: line %lld: the cause may be that %s", reader->name, flaw->line,
			 flaw->text);

	/* Other channels may be busy long before the first frame, which may just have begun. */
	capture->held_count /= 2;
	memmove(capture->held, capture->held + capture->held_count,
		capture->held_count * sizeof(*capture->held));
	return !reader->failed;
}

static int64_t common_divisor(int64_t a, int64_t b)
{
	while (b) {
		int64_t rest = a % b;

		a = b;
		b = rest;
	}
	return a;
}

bool capture_sample(struct capture *capture, double time, uint64_t levels)
{
	bool moved = !capture->started || levels != capture->latest.levels;
	int64_t ns;

	if (!(time > -MAX_NS && time < MAX_NS))
		return reader_fail(capture->reader, "the time is out of range");
	ns = (int64_t)(time < 0 ? time - 0.5 : time + 0.5);
	if (!capture->started)
		capture->origin = capture->latest.ns = ns;
	if (ns < capture->latest.ns)
		return reader_fail(capture->reader, "the time goes backward");
	if (capture->rate <= 0 && capture->grain != 1)
		capture->grain = common_divisor(ns - capture->latest.ns, capture->grain);
	capture->started = capture->reader->may_be_cut = true;
	capture->latest = (struct change) { levels, ns, capture->reader->number };

	if (moved && capture->chosen)
		play(capture, &capture->latest);
	else if (moved)
		capture->held[capture->held_count++] = capture->latest;
	return capture->chosen || capture->held_count < MAX_HELD || choose(capture, false);
}

bool capture_flaw(struct capture *capture, int channel, int column, const char *cell)
{
	struct flaw *flaw = &capture->flaws[channel];
	bool fatal = (capture->chosen && channels_taken(&capture->channels) >> channel & 1) ||
		     (capture->started && capture->reader->unended && !flaw->line);
	char text[FLAW_SIZE];

	if (flaw->line && !fatal)
		return true;
	snprintf(text, FLAW_SIZE, *cell ? "column %d is \"%.40s\", not 0, 1 or a chip's volts" :
					  "column %d is missing", column, cell);
	if (fatal)
		return reader_error(capture->reader, text);
	flaw->line = capture->reader->number;
	memcpy(flaw->text, text, FLAW_SIZE);
	return true;
}

bool capture_end(struct capture *capture)
{
	progress_hide();
	capture->reader->may_be_cut = false;
	if (!capture->started)
		return reader_fail(capture->reader, "the file ends with no samples");
	return (capture->chosen || choose(capture, true)) && !capture->reader->failed;
}

void capture_summarize(const struct capture *capture, long long frames, long long foreign,
		       long long breaches)
{
	keys_print_seen(&capture->keys, &capture->channels);
	printf("frames: %lld, for other devices: %lld, breaches: %lld\n",
	       frames, foreign, breaches);
	if (capture->pins & PIN_CE)
		puts("The capture ends inside a frame.");
	if (!capture->timed)
		puts("Timing is not checked: the file has no times in a known unit.");
}
