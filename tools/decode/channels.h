/* SPDX-License-Identifier: GPL-2.0-only */
/* Which of a file's channels are the chip's pins */
#ifndef DECODE_CHANNELS_H
#define DECODE_CHANNELS_H

#include "base/reader.h"
#include "traffic.h"

#define CHANNEL_NAME	80

/* The first four are in the order of the model's pin bits. */
enum pin { CE, CL, DI, INH, DO, PINS };

/* How strongly a channel's name says that it is a pin */
enum claim { NO_CLAIM, USUAL_WORD, OWN_NAME, OPTION_NUMBER, OPTION_NAME };

struct channels {
	/* The value of each pin's option, or NULL */
	const char *const *options;
	int count;
	struct {
		char name[CHANNEL_NAME];
		enum claim claims[PINS];
	} all[MAX_CHANNELS];
	/* Each pin's channel, or -1 */
	int of[PINS];
};

enum claim channels_claim(const struct channels *channels, enum pin pin, const char *name);
/*
 * Returns its number, or -1 if there is no room: the last places are kept for names of pins.
 * An option may give the `full_name` too, and messages do if `show_full`.
 */
int channels_add(struct channels *channels, const char *name, const char *full_name,
		 bool show_full);
/* Gives a channel one more name. */
void channels_alias(struct channels *channels, int channel, const char *name,
		    const char *full_name);
/* Takes the channels that options name. False, with a message, if there are no such. */
bool channels_take_options(struct channels *channels, struct reader *reader);
/*
 * Takes the others: those that carry frames to a known chip, or else those with the usual names, or
 * else those with any clean frames. Returns false if one of CE, CL and DI is left over: with a
 * message, unless this is not the `last` call and there are no frames yet.
 */
bool channels_choose(struct channels *channels, struct traffic traffic, struct reader *reader,
		     bool last);
/* A bit for each channel that is some pin's */
uint64_t channels_taken(const struct channels *channels);
/* Says which channel each pin has, unless options and the pins' own names say it all. */
void channels_print(const struct channels *channels);

#endif
