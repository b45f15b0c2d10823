// SPDX-License-Identifier: GPL-2.0-only
/* Cuts frames out of any two channels, and looks for known addresses in the others */

#include <string.h>

#include "traffic.h"

/* No chip has a shorter frame. */
#define MIN_BITS	16
/* One random byte in 25 is a known address, so one frame in this many must have one. */
#define ONE_IN		8

bool traffic_is_known(int address)
{
	for (int i = 0; i < chip_spec_count; i++)
		if (spec_listens(&chip_specs[i], address))
			return true;
	return false;
}

/* The levels at the latest address clocks are in a ring, whose oldest is at `clocks`. */
static int address_on(int channel, const uint64_t *ring, int clocks)
{
	int address = 0;

	for (int bit = 0; bit < ADDRESS_BITS; bit++)
		address |= (int)(ring[(clocks + bit) % ADDRESS_BITS] >> channel & 1) << bit;
	return address;
}

/* What a frame adds for a channel that is DI. An unknown chip's counts only if it is clean. */
static int weight_of(int address, int clocks, int bits, bool any_address)
{
	if (any_address)
		return clocks == ADDRESS_BITS && bits % 4 == 0 && address && address != 0xff;
	return traffic_is_known(address) ? 1 + (bits % 8 == 0) : 0;
}

void traffic_weigh(const struct traffic *traffic, int ce, int cl, struct evidence *evidence,
		   int channels)
{
	const struct change *changes = traffic->changes;
	int known[MAX_CHANNELS] = { 0 }, frames = 0, clocks = 0, bits = 0;
	uint64_t ring[ADDRESS_BITS] = { 0 };

	memset(evidence, 0, channels * sizeof(*evidence));
	for (int i = 1; i < traffic->count; i++) {
		uint64_t before = changes[i - 1].levels, now = changes[i].levels;
		bool clocked = (now & ~before) >> cl & 1, whole;

		if (clocked && before >> ce & 1)
			bits++;
		else if (clocked)
			ring[clocks++ % ADDRESS_BITS] = now;
		if (!((before & ~now) >> ce & 1))
			continue;

		frames += bits >= MIN_BITS;
		whole = bits >= MIN_BITS && clocks >= ADDRESS_BITS;
		for (int di = 0; di < channels && whole; di++) {
			int address = address_on(di, ring, clocks);
			int weight = weight_of(address, clocks, bits, traffic->any_address);

			known[di] += !!weight;
			evidence[di].weight += weight;
			evidence[di].for_chip |= traffic->chip &&
						 spec_listens(traffic->chip, address);
		}
		clocks = 0;
		bits = 0;
	}
	for (int di = 0; di < channels; di++)
		if (known[di] * (traffic->any_address ? 2 : ONE_IN) < frames)
			evidence[di].weight = 0;
}

/* An ideal clock may take one sample too, but then no two of its widths are one sample apart. */
bool traffic_is_coarse(const struct change *changes, int count, int channel, int64_t sample_ns)
{
	unsigned int widths[2] = { 0 };

	for (int i = 1, edge = 0; i < count; i++) {
		int64_t samples = (changes[i].ns - changes[edge].ns + sample_ns / 2) / sample_ns;

		if (!((changes[i].levels ^ changes[edge].levels) >> channel & 1))
			continue;
		if (edge && samples < 16)
			widths[changes[edge].levels >> channel & 1] |= 1U << samples;
		edge = i;
	}
	return (widths[0] | widths[1]) & 2 &&
	       ((widths[0] & widths[0] >> 1) || (widths[1] & widths[1] >> 1));
}
