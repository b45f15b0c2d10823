/* SPDX-License-Identifier: GPL-2.0-only */
/* The samples of a logic analyser's file, played into the pins of chip models */
#ifndef DECODE_CAPTURE_H
#define DECODE_CAPTURE_H

#include "keys.h"
#include "units.h"

/* So many changes are looked at to choose the channels: some hundred frames */
#define MAX_HELD	32768
#define FLAW_SIZE	128

struct glass;

struct options {
	/* The capture's name */
	const char *operand;
	const struct chip_spec *chip;
	const struct glass *glass;
	const char *channels[PINS];
	double rate;
	const char *changes;
};

struct capture {
	struct reader *reader;
	const struct options *options;
	struct chip *chips;
	int chip_count;
	struct channels channels;
	struct keys keys;
	/* Samples a second, or 0 if that is not known */
	double rate;
	bool started, timed, chosen, playing;
	/* The clock has pulses so short that the samples may miss some. */
	bool coarse;
	/* The first time in the file, from which the models count */
	int64_t origin;
	/* The greatest common divisor of the steps in time */
	int64_t grain;
	/* The latest sample that was read, and the latest that was played */
	struct change latest, played;
	/* As the models have them */
	unsigned int pins;
	long long header_line;
	/* Until the channels are chosen: the changes, and the first bad value of each channel */
	int held_count;
	struct change held[MAX_HELD];
	struct flaw {
		long long line;
		char text[FLAW_SIZE];
	} flaws[MAX_CHANNELS];
};

/* A file's reader adds its channels, and then calls these. Each is false after a message. */
bool capture_begin(struct capture *capture);
/* A bit for each channel, from this time on. `ns` counts only if the capture is timed. */
bool capture_sample(struct capture *capture, double ns, uint64_t levels);
/* The latest line has no level for a channel. That is an error if the channel is a pin's. */
bool capture_flaw(struct capture *capture, int channel, int column, const char *cell);
/* After an error too, so that the frames before it are shown */
bool capture_end(struct capture *capture);

/* After frames that make no sense: says so if the sample rate may be the cause. */
void capture_doubt_rate(const struct capture *capture);
/* The counts, the keys, and what could not be checked */
void capture_summarize(const struct capture *capture, long long frames, long long foreign,
		       long long breaches);

#endif
