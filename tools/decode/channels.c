// SPDX-License-Identifier: GPL-2.0-only
/* Finds each pin's channel by an option, by its traffic, or by its name */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "base/progress.h"
#include "base/utf8.h"
#include "channels.h"

#define KEPT_FOR_PINS	16
#define LIST_SIZE	400

static const struct {
	const char *name, *option;
	/* Any of these as a word in a channel's name */
	const char *words[10];
} pins[PINS] = {
	[CE] = { "CE", "--ce", { "ce", "cs", "ss", "en", "enable", "stb", "latch" } },
	[CL] = { "CL", "--cl", { "cl", "clk", "clock", "sck", "scl", "sclk" } },
	[DI] = { "DI", "--di", { "di", "din", "dat", "data", "mosi", "sda", "sdi" } },
	[INH] = { "INH", "--inh", { "inh", "res" } },
	[DO] = { "DO", "--do", { "do", "dout", "miso", "sdo" } },
};

static bool has_word(const char *name, const char *word)
{
	for (const char *at = strcasestr(name, word); at; at = strcasestr(at + 1, word))
		if ((at == name || !isalpha((unsigned char)at[-1])) &&
		    !isalpha((unsigned char)at[strlen(word)]))
			return true;
	return false;
}

/* The digits that a name such as "Channel 3" ends with, if any */
static const char *number_in(const char *name)
{
	const char *at = name + strlen(name);

	while (at > name && isdigit((unsigned char)at[-1]))
		at--;
	return at;
}

enum claim channels_claim(const struct channels *channels, enum pin pin, const char *name)
{
	const char *option = channels->options[pin];

	if (option && !strcasecmp(name, option))
		return OPTION_NAME;
	if (option)
		return *option && !strcmp(number_in(name), option) ? OPTION_NUMBER : NO_CLAIM;
	if (!strcasecmp(name, pins[pin].name) || (pin == INH && !strcasecmp(name, "RES")))
		return OWN_NAME;
	for (const char *const *word = pins[pin].words; *word; word++)
		if (has_word(name, *word))
			return USUAL_WORD;
	return NO_CLAIM;
}

static enum claim claim_of_either(const struct channels *channels, enum pin pin, const char *name,
				  const char *full_name)
{
	return channels_claim(channels, pin, full_name) == OPTION_NAME ?
	       OPTION_NAME : channels_claim(channels, pin, name);
}

void channels_alias(struct channels *channels, int channel, const char *name,
		    const char *full_name)
{
	enum claim *claims = channels->all[channel].claims;

	for (int pin = 0; pin < PINS; pin++)
		if (claim_of_either(channels, pin, name, full_name) > claims[pin])
			claims[pin] = claim_of_either(channels, pin, name, full_name);
}

int channels_add(struct channels *channels, const char *name, const char *full_name,
		 bool show_full)
{
	int channel = channels->count;
	bool wanted = channel < MAX_CHANNELS - KEPT_FOR_PINS;

	for (int pin = 0; pin < PINS; pin++)
		wanted |= claim_of_either(channels, pin, name, full_name) >= OWN_NAME;
	if (!wanted || channel == MAX_CHANNELS)
		return -1;
	snprintf(channels->all[channel].name, CHANNEL_NAME, "%s", show_full ? full_name : name);
	make_printable(channels->all[channel].name);
	channels_alias(channels, channel, name, full_name);
	return channels->count++;
}

uint64_t channels_taken(const struct channels *channels)
{
	uint64_t taken = 0;

	for (int pin = 0; pin < PINS; pin++)
		if (channels->of[pin] >= 0)
			taken |= 1ULL << channels->of[pin];
	return taken;
}

/* The one free channel that has the strongest claim to be the pin, or -1 */
static int by_name(const struct channels *channels, enum pin pin)
{
	uint64_t taken = channels_taken(channels);
	enum claim best = NO_CLAIM;
	int found = -1;

	for (int i = 0; i < channels->count; i++) {
		enum claim claim = channels->all[i].claims[pin];

		if (taken >> i & 1 || claim < best)
			continue;
		found = claim > best ? i : -1;
		best = claim;
	}
	return found;
}

/* Where no name has a number, a number is a place among the channels. */
static int by_place(const struct channels *channels, const char *option)
{
	long place = strtol(option, NULL, 10);

	for (int i = 0; i < channels->count; i++)
		if (*number_in(channels->all[i].name))
			return -1;
	if (!*option || number_in(option) != option || place >= channels->count)
		return -1;
	return channels_taken(channels) >> place & 1 ? -1 : (int)place;
}

static bool fail_with_names(const struct channels *channels, struct reader *reader,
			    const char *why)
{
	char names[LIST_SIZE] = "";

	for (int i = 0; i < channels->count; i++)
		APPEND(names, ", ", "\"%s\"", channels->all[i].name);
	return reader_fail(reader, "%s. The channels are: %s", why, *names ? names : "none");
}

bool channels_take_options(struct channels *channels, struct reader *reader)
{
	char wrong[LIST_SIZE] = "";

	for (int pin = 0; pin < PINS; pin++) {
		const char *option = channels->options[pin];

		if (!option)
			continue;
		channels->of[pin] = by_name(channels, pin);
		if (channels->of[pin] < 0)
			channels->of[pin] = by_place(channels, option);
		if (channels->of[pin] < 0)
			APPEND(wrong, ", ", "%s %.40s", pins[pin].option, option);
	}
	if (!*wrong)
		return true;
	APPEND(wrong, ": ", "that must name one channel, which no other option names");
	return fail_with_names(channels, reader, wrong);
}

static bool fail_with_missing(const struct channels *channels, struct reader *reader)
{
	char missing[LIST_SIZE] = "", options[LIST_SIZE] = "";

	for (int pin = CE; pin <= DI; pin++) {
		if (channels->of[pin] < 0) {
			APPEND(missing, ", ", "%s", pins[pin].name);
			APPEND(options, " ", "%s NAME", pins[pin].option);
		}
	}
	return fail_with_names(channels, reader, FORMATTED(
		"neither names nor traffic tell which channel is %s; give %s", missing, options));
}

/* The best choices so far, and for each of CE, CL and DI the channels that they give it */
struct ranking {
	int rank, weight;
	uint64_t channels[DI + 1];
};

/* Frames for the chip count most, then names, and then the number of frames. */
static void rank_choice(struct ranking *best, const struct channels *channels, const int *choice,
			const struct evidence *evidence)
{
	int rank = evidence->for_chip ? PINS * OPTION_NAME : 1;

	for (int pin = CE; pin <= DI; pin++)
		rank += (int)channels->all[choice[pin]].claims[pin];
	if (!evidence->weight || rank < best->rank)
		return;
	if (rank > best->rank)
		*best = (struct ranking) { .rank = rank };
	/* Another CE is another chip, however seldom it is written to. */
	best->channels[CE] |= 1ULL << choice[CE];
	if (evidence->weight < best->weight)
		return;
	for (int pin = CL; pin <= DI; pin++)
		best->channels[pin] = (evidence->weight > best->weight ? 0 : best->channels[pin]) |
				      1ULL << choice[pin];
	best->weight = evidence->weight;
}

static struct ranking by_traffic(const struct channels *channels, const struct traffic *traffic)
{
	struct evidence evidence[MAX_CHANNELS];
	uint64_t moving = 0, allowed[DI + 1];
	struct ranking best = { 0 };

	for (int i = 1; i < traffic->count; i++)
		moving |= traffic->changes[i].levels ^ traffic->changes->levels;
	for (int pin = CE; pin <= DI; pin++)
		allowed[pin] = channels->of[pin] >= 0 ? 1ULL << channels->of[pin] :
							moving & ~channels_taken(channels);

	for (int pair = 0; pair < channels->count * channels->count; pair++) {
		int ce = pair / channels->count, cl = pair % channels->count;

		if (ce == cl || !(allowed[CE] >> ce & allowed[CL] >> cl & 1))
			continue;
		traffic_weigh(traffic, ce, cl, evidence, channels->count);
		for (int di = 0; di < channels->count; di++)
			if (allowed[DI] >> di & 1 && di != ce && di != cl)
				rank_choice(&best, channels, (int[]) { ce, cl, di }, &evidence[di]);
	}
	return best;
}

/* NOLINTNEXTLINE(misc-no-recursion): once */
bool channels_choose(struct channels *channels, struct traffic traffic, struct reader *reader,
		     bool last)
{
	const struct ranking best = by_traffic(channels, &traffic);
	struct channels chosen = *channels;

	for (int pin = 0; pin < PINS; pin++) {
		if (chosen.of[pin] >= 0)
			continue;
		if (pin > DI || !best.rank)
			chosen.of[pin] = by_name(&chosen, pin);
		else if (__builtin_popcountll(best.channels[pin]) == 1)
			chosen.of[pin] = __builtin_ctzll(best.channels[pin]);
	}
	if (chosen.of[CE] >= 0 && chosen.of[CL] >= 0 && chosen.of[DI] >= 0) {
		*channels = chosen;
		return true;
	}
	/* The frames of the chip that was asked about may be still to come. */
	if (best.rank || traffic.any_address || (traffic.chip && !last))
		return (last || (best.rank && !traffic.any_address)) &&
		       fail_with_missing(&chosen, reader);
	traffic.any_address = true;
	return channels_choose(channels, traffic, reader, last);
}

void channels_print(const struct channels *channels)
{
	char list[LIST_SIZE] = "";
	bool guessed = false;

	for (int pin = 0; pin < PINS; pin++) {
		int channel = channels->of[pin];

		if (channel < 0)
			continue;
		APPEND(list, ", ", "%s is \"%s\"", pins[pin].name, channels->all[channel].name);
		guessed |= !channels->options[pin] && channels->all[channel].claims[pin] < OWN_NAME;
		for (int i = 0; i < channels->count; i++)
			guessed |= i != channel && channels->all[i].claims[pin] == OWN_NAME;
	}
	progress_hide();
	if (guessed)
		printf("channels: %s\n", list);
}
