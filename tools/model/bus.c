// SPDX-License-Identifier: GPL-2.0-only
/* From pin levels to frames, with the bus's timing rules */

#include <inttypes.h>
#include <limits.h>
#include <string.h>

#include "bus.h"
#include "parts.h"

#define INH_WAIT_NS	10000
#define RES_PULSE_NS	1000

static const char *const interval_names[INTERVALS] = {
	[CL_HIGH] = "CL high",
	[CL_LOW] = "CL low",
	[DI_SETUP] = "DI set-up",
	[DI_HOLD] = "DI hold",
	[CE_WAIT] = "last address clock to CE rising",
	[CE_SETUP] = "CE rising to the next clock",
	[CE_HOLD] = "last clock to CE falling",
};

/* A short interval is a fault only if it turns out to be in a frame for this chip. */
static void measure(struct chip *chip, enum interval kind, int64_t from)
{
	struct bus *bus = &chip->bus;

	if (!bus_too_short(bus, from, bus->now, chip->spec->interval_ns))
		return;
	bus->breach[kind].clock = bus->clocks;
	bus->breach[kind].ns = bus->now - from;
	bus->breach[kind].pending = true;
}

static void report_intervals(struct chip *chip)
{
	const struct bus *bus = &chip->bus;

	for (int kind = 0; kind < INTERVALS; kind++)
		if (bus->breach[kind].pending &&
		    bus->breach[kind].clock + ADDRESS_BITS > bus->frame_from)
			chip_fault(chip, FAULT_TIMING, "%s is %" PRId64 " ns, and must be %d",
				   interval_names[kind], bus->breach[kind].ns,
				   chip->spec->interval_ns);
}

static void sample(struct bus *bus, int bit)
{
	struct frame *frame = &bus->frame;

	bus->shift = bus->shift >> 1 | bit << (ADDRESS_BITS - 1);
	if (!(bus->levels & PIN_CE) || frame->bits == INT_MAX)
		return;
	if (frame->bits < FRAME_BYTES * 8)
		frame->data[frame->bits / 8] |= bit << frame->bits % 8;
	frame->bits++;
}

static void clock_moved(struct chip *chip, unsigned int levels)
{
	struct bus *bus = &chip->bus;

	if (bus->levels & PIN_CE && bus->cl_moved <= bus->frame.start)
		measure(chip, CE_SETUP, bus->frame.start);
	if (levels & PIN_CL) {
		bus->clocks++;
		measure(chip, CL_LOW, bus->cl_moved);
		measure(chip, DI_SETUP, bus->di_moved);
		sample(bus, !!(levels & PIN_DI));
		bus->cl_rose = bus->now;
	} else {
		measure(chip, CL_HIGH, bus->cl_moved);
	}
	bus->cl_moved = bus->now;
}

static void begin_frame(struct chip *chip)
{
	struct bus *bus = &chip->bus;

	bus->frame = (struct frame) { .address = bus->shift, .start = bus->now };
	bus->frame_from = bus->clocks;
	measure(chip, CE_WAIT, bus->cl_moved);
}

static void end_frame(struct chip *chip)
{
	struct bus *bus = &chip->bus;
	uint64_t address_bits = bus->frame_from - bus->idle_from;

	measure(chip, CE_HOLD, bus->cl_moved);
	bus->frame.end = bus->now;
	if (address_bits < ADDRESS_BITS) {
		/* With no clock at all, as when the power comes, it is meant for nobody. */
		if (!bus->joined)
			chip_fault(chip, bus->clocks > bus->idle_from ? FAULT_PINS : FAULT_ADDRESS,
				   "CE rose after %d address bits, not 8", (int)address_bits);
	} else {
		if (spec_listens(chip->spec, bus->frame.address))
			report_intervals(chip);
		chip_take(chip, &bus->frame);
	}
	memset(bus->breach, 0, sizeof(bus->breach));
	bus->idle_from = bus->clocks;
	bus->joined = false;
}

static void inh_moved(struct chip *chip)
{
	struct bus *bus = &chip->bus;

	if (!(bus->levels & PIN_INH))
		bus->inh_fell = bus->now;
	else if (chip->spec->characters &&
		 bus_too_short(bus, bus->inh_fell, bus->now, RES_PULSE_NS))
		chip_fault(chip, FAULT_PINS, "RES is low for %" PRId64 " ns, and must be for %d",
			   bus->now - bus->inh_fell, RES_PULSE_NS);
	else if (!chip->spec->res_pin && bus_too_short(bus, bus->latched, bus->now, INH_WAIT_NS))
		chip_fault(chip, FAULT_PINS, "INH rises %" PRId64 " ns after CE, and must wait %d",
			   bus->now - bus->latched, INH_WAIT_NS);
	chip_inh_moved(chip);
}

static unsigned int as_wired(const struct chip *chip, unsigned int levels)
{
	return chip->inh_wired ? levels : levels | PIN_INH;
}

void chip_join(struct chip *chip, unsigned int levels)
{
	chip->bus.levels = as_wired(chip, levels);
	chip->bus.joined = true;
	chip->in_reset = false;
	chip_power_on(chip);
}

/* Of pins that move at once, DI is taken to move first, then CL, CE and INH. */
bool chip_pins(struct chip *chip, unsigned int levels, int64_t ns)
{
	struct bus *bus = &chip->bus;
	unsigned int moved = as_wired(chip, levels) ^ bus->levels;

	if (bus->now != NO_TIME && ns > bus->now && ns - bus->now < bus->step)
		bus->step = ns - bus->now;
	bus->now = ns;

	if (moved & PIN_DI) {
		measure(chip, DI_HOLD, bus->cl_rose);
		bus->di_moved = ns;
	}
	if (moved & PIN_CL)
		clock_moved(chip, levels);
	bus->levels ^= moved & ~PIN_INH;
	if (moved & levels & PIN_CE)
		begin_frame(chip);
	else if (moved & PIN_CE)
		end_frame(chip);
	bus->levels ^= moved & PIN_INH;
	if (moved & PIN_INH)
		inh_moved(chip);
	return moved & (PIN_INH | (~levels & PIN_CE));
}
