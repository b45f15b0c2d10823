// SPDX-License-Identifier: GPL-2.0-only
/*
 * What goes where in the LC75810's memory.
 *
 * DCRAM is used as two rings of 32 characters, with the glass as a window on
 * them. Scrolling moves the window and writes only what comes into it; rolling
 * moves it from one ring to the other. A shape that the ROM lacks gets a CGRAM slot.
 */

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/bits.h>

#include "chip/lc75810-window.h"

static u64 lc75810_window(const struct lc758xx_config *config, u32 origin)
{
	unsigned int cells = lc758xx_driven_digits(config) + !!(origin & ORIGIN_HA);
	unsigned int first = FIELD_GET(ORIGIN_DA, origin);
	u64 ring = rol32(BIT(cells) - 1, first % LC75810_RING);

	if (origin & ORIGIN_VA)
		return ring << LC75810_RING | ring;

	return ring << (first & LC75810_RING);
}

static u64 lc75810_cell(const struct lc75810_job *job, unsigned int address)
{
	unsigned int first = FIELD_GET(ORIGIN_DA, job->origin);

	return job->want->cells[(address ^ first) / LC75810_RING][(address - first) % LC75810_RING];
}

static u64 lc75810_dots(const struct lc75810_job *job, unsigned int address)
{
	return lc75810_cell(job, address) & LC758XX_SHAPE_DOTS;
}

static int lc75810_rom_code(const struct lc75810_job *job, unsigned int address)
{
	return lc758xx_rom_code(lc75810_cell(job, address), job->config->custom_rom);
}

/* The code that draws the cell at @address, or -ENOENT while it has no CGRAM slot. */
int lc75810_code(const struct lc75810_job *job, unsigned int address)
{
	int code = lc75810_rom_code(job, address);

	return code < 0 ? lc758xx_cgram_find(&job->memory->cgram, lc75810_dots(job, address)) :
			  code;
}

static bool lc75810_fits_cgram(const struct lc75810_job *job)
{
	u64 shapes[LC75810_CGRAM + 1];
	unsigned int count = 0;

	for (u64 rest = job->window; rest && count <= LC75810_CGRAM; ) {
		unsigned int address = lc75810_pop(&rest), i = 0;

		if (lc75810_rom_code(job, address) >= 0)
			continue;

		shapes[count] = lc75810_dots(job, address);
		while (shapes[i] != shapes[count])
			i++;
		count += i == count;
	}

	return count <= LC75810_CGRAM;
}

/* Between two characters more cells show than CGRAM may hold. The window then moves in jumps. */
void lc75810_aim(struct lc75810_job *job)
{
	const struct lc758xx_position *at = &job->want->position;
	unsigned int first = at->row % 2 * LC75810_RING + at->column % LC75810_RING;

	job->origin = ORIGIN | FIELD_PREP(ORIGIN_DA, first) |
		      FIELD_PREP(ORIGIN_HA, at->dx) | FIELD_PREP(ORIGIN_VA, at->dy);
	job->window = lc75810_window(job->config, job->origin);

	if (!lc75810_fits_cgram(job)) {
		job->origin &= ~(ORIGIN_HA | ORIGIN_VA);
		job->window = lc75810_window(job->config, job->origin);
	}
}

/* The slots that are wanted, or that are on the glass now. */
static u16 lc75810_taken_slots(const struct lc75810_job *job)
{
	const struct lc75810_memory *memory = job->memory;
	u64 rest = lc75810_window(job->config, memory->registers[LC75810_ORIGIN]);
	u16 taken = 0;

	while (rest && !job->sent->garbled) {
		u8 code = memory->dcram[lc75810_pop(&rest)];

		if (code < LC75810_CGRAM)
			taken |= BIT(code);
	}

	for (rest = job->window; rest; ) {
		int code = lc75810_code(job, lc75810_pop(&rest));

		if (code >= 0 && code < LC75810_CGRAM)
			taken |= BIT(code);
	}

	return taken;
}

/* Returns the addresses that are left without a slot. */
u64 lc75810_assign_free(const struct lc75810_job *job)
{
	u16 free = ~lc75810_taken_slots(job);
	u64 waiting = 0;

	for (u64 rest = job->window; rest; ) {
		unsigned int address = lc75810_pop(&rest);

		if (lc75810_code(job, address) < 0 &&
		    !lc758xx_cgram_take(&job->memory->cgram, &free, lc75810_dots(job, address)))
			waiting |= BIT_ULL(address);
	}

	return waiting;
}

/* With no slot free, a cell takes over the one it shows, unless another cell needs that. */
void lc75810_assign_in_place(const struct lc75810_job *job, u64 waiting)
{
	struct lc75810_memory *memory = job->memory;

	while (waiting && memory->registers[LC75810_ORIGIN] == job->origin) {
		unsigned int address = lc75810_pop(&waiting), slot = memory->dcram[address];
		bool usable = slot < LC75810_CGRAM && lc75810_code(job, address) < 0;
		u64 dots = lc75810_dots(job, address);

		for (u64 rest = job->window; rest && usable; ) {
			unsigned int other = lc75810_pop(&rest);

			usable = memory->dcram[other] != slot || lc75810_dots(job, other) == dots;
		}

		if (usable)
			lc758xx_cgram_set(&memory->cgram, slot, dots);
	}
}
