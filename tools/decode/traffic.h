/* SPDX-License-Identifier: GPL-2.0-only */
/* Whether three channels behave as CE, CL and DI do */
#ifndef DECODE_TRAFFIC_H
#define DECODE_TRAFFIC_H

#include "model/chip.h"

#define MAX_CHANNELS	64

/* A bit for each channel, from this time on */
struct change {
	uint64_t levels;
	int64_t ns;
	long long line;
};

struct traffic {
	const struct change *changes;
	int count;
	/* The one that was asked about, or NULL */
	const struct chip_spec *chip;
	/* Clean frames count, whether or not a chip that is known has their address. */
	bool any_address;
};

struct evidence {
	/* Grows with the frames to known addresses. 0 if chance could explain them. */
	int weight;
	/* Some of them are for the chip that was asked about. */
	bool for_chip;
};

/* Whether any chip listens to the address */
bool traffic_is_known(int address);
/* Takes two channels for CE and CL, and weighs each of the `channels` as DI. */
void traffic_weigh(const struct traffic *traffic, int ce, int cl, struct evidence *evidence,
		   int channels);
/* Whether a channel has pulses of one sample, so that shorter ones may be missing */
bool traffic_is_coarse(const struct change *changes, int count, int channel, int64_t sample_ns);

#endif
