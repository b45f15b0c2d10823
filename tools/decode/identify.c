// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx decode without --chip: plays the capture into a model of every chip */

#include "decode.h"
#include "readers.h"

#define ADDRESSES	256
/* Longer frames are counted together. */
#define LENGTHS		(8 * FRAME_BYTES + 2)

enum fit { UNADDRESSED, REJECTS, FITS_IN_PART, FITS };

struct candidate {
	struct survey *survey;
	struct chip *chip;
	/* Breaches of timing in its frames, and those outside any frame */
	long long frames, rejected, mistimed, stray;
	/* The length of its first frame that was cut short */
	int short_bits;
	bool objects, ever_defined;
};

struct survey {
	struct capture *capture;
	long long seen[ADDRESSES][LENGTHS];
	struct candidate candidates[];
};

static void on_fault(void *context, enum fault kind, const char *text)
{
	struct candidate *candidate = context;

	(void)text;
	candidate->objects |= kind == FAULT_FORMAT;
	candidate->mistimed += kind == FAULT_TIMING;
	candidate->stray += kind == FAULT_PINS;
}

static int first_frame_bits(const struct chip_spec *spec)
{
	return spec_frame_bits(spec, spec->duties[0].frames);
}

/* A glass that leaves out its first pins always leaves out as many. Other lengths are its kin's. */
static bool is_own_length(struct candidate *candidate, int bits)
{
	const struct chip_spec *spec = candidate->chip->spec;

	if (!spec->short_frames || bits == first_frame_bits(spec))
		return true;
	for (int i = 0; i < chip_spec_count; i++)
		if (chip_specs[i].address == spec->address &&
		    first_frame_bits(&chip_specs[i]) == bits)
			return false;
	if (!candidate->short_bits)
		candidate->short_bits = bits;
	return bits == candidate->short_bits;
}

static void count_frame(struct survey *survey, const struct frame *frame)
{
	char keys[KEYS_SIZE];

	survey->seen[frame->address][frame->bits < LENGTHS ? frame->bits : LENGTHS - 1]++;
	if (frame->address == KEY_ADDRESS)
		keys_read(&survey->capture->keys, &survey->capture->channels, keys);
}

static void on_frame(void *context, const struct frame *frame, const char *meaning)
{
	struct candidate *candidate = context;

	(void)meaning;
	if (candidate == candidate->survey->candidates)
		count_frame(candidate->survey, frame);
	if (!spec_listens(candidate->chip->spec, frame->address))
		return;
	candidate->frames++;
	candidate->rejected += candidate->objects || !is_own_length(candidate, frame->bits);
	candidate->ever_defined |= chip_defined(candidate->chip);
	candidate->objects = false;
}

/* Returns the count of frames. */
static long long print_lengths(const struct survey *survey)
{
	long long frames = 0;

	for (int address = 0; address < ADDRESSES; address++) {
		for (int bits = 0; bits < LENGTHS; bits++) {
			if (survey->seen[address][bits])
				printf("address %02x, %d%s bits: %lld\n", address, bits,
				       bits == LENGTHS - 1 ? " or more" : "",
				       survey->seen[address][bits]);
			frames += survey->seen[address][bits];
		}
	}
	return frames;
}

static enum fit fit_of(const struct candidate *candidate)
{
	if (!candidate->frames)
		return UNADDRESSED;
	if (candidate->rejected)
		return REJECTS;
	return candidate->ever_defined ? FITS : FITS_IN_PART;
}

/* Prints the chips that fit an address best. Returns the first, or NULL if they do not fit. */
static const struct candidate *print_fits(const struct survey *survey, int address)
{
	const struct candidate *first = NULL;

	for (enum fit fit = FITS; fit > UNADDRESSED && !first; fit--) {
		for (int i = 0; i < chip_spec_count; i++) {
			const struct candidate *candidate = &survey->candidates[i];

			if (chip_specs[i].address != address || fit_of(candidate) != fit)
				continue;
			first = first ? first : candidate;
			if (fit == REJECTS)
				printf("%s has that address, but rejects %lld of %lld frames\n",
				       chip_specs[i].name, candidate->rejected, candidate->frames);
			else
				printf("%s fits%s\n", chip_specs[i].name,
				       fit == FITS ? "" : ", but is never sent all its data");
		}
	}
	return first && !first->rejected ? first : NULL;
}

static bool is_clean(const struct survey *survey, int address)
{
	long long balance = 0;

	for (int bits = 0; bits < LENGTHS; bits++)
		balance += survey->seen[address][bits] * (bits && bits % 4 == 0 ? 1 : -1);
	return balance > 0;
}

static enum status explain_misfit(const struct survey *survey)
{
	const struct candidate *nearest = survey->candidates, *end = nearest + chip_spec_count;
	bool ragged = false;

	puts("No chip fits.");
	for (const struct candidate *other = nearest; other < end; other++)
		if (other->frames - other->rejected > nearest->frames - nearest->rejected)
			nearest = other;
	if (nearest->frames > nearest->rejected)
		printf("The nearest is the %s, which takes %lld of %lld frames.\n",
		       nearest->chip->spec->name, nearest->frames - nearest->rejected,
		       nearest->frames);
	for (int address = 0; address < ADDRESSES; address++)
		for (int bits = 0; bits < LENGTHS; bits++)
			ragged |= bits % 4 && survey->seen[address][bits];
	if (survey->capture->coarse && (ragged || nearest->stray)) {
		capture_doubt_rate(survey->capture);
		return STATUS_BREACH;
	}
	for (int address = 1; address < ADDRESSES - 1; address++)
		if (!traffic_is_known(address) && is_clean(survey, address))
			printf("Clean frames go to address 0x%02x, which no known chip has. If "
			       "that is a display,\nplease report its marking and the lengths "
			       "above.\n", address);
	return STATUS_BREACH;
}

static enum status report(const struct survey *survey)
{
	long long frames = print_lengths(survey), own = 0, mistimed = 0, stray = 0;

	if (!frames) {
		puts("There is no frame. Are CE and CL the right channels?");
		capture_doubt_rate(survey->capture);
		return STATUS_BREACH;
	}
	for (int address = 0; address < ADDRESSES; address++) {
		const struct candidate *fit = print_fits(survey, address);

		if (!fit)
			continue;
		own += fit->frames;
		mistimed += fit->mistimed;
		stray = fit->stray > stray ? fit->stray : stray;
	}
	if (!own)
		return explain_misfit(survey);
	capture_summarize(survey->capture, frames, frames - own, mistimed + stray);
	if (mistimed + stray)
		puts("With --chip, decode shows each breach.");
	if (stray)
		capture_doubt_rate(survey->capture);
	return mistimed + stray ? STATUS_BREACH : STATUS_OK;
}

enum status identify(struct capture *capture)
{
	AUTO_FREE struct survey *survey = allocate(sizeof(*survey) +
						   chip_spec_count * sizeof(*survey->candidates));
	AUTO_FREE struct chip *chips = allocate(chip_spec_count * sizeof(*chips));

	for (int i = 0; i < chip_spec_count; i++) {
		const struct chip_listener judge = { on_frame, on_fault, &survey->candidates[i] };

		survey->candidates[i] = (struct candidate) { survey, &chips[i] };
		chip_init(&chips[i], &chip_specs[i], true, &judge);
	}
	survey->capture = capture;
	capture->chips = chips;
	capture->chip_count = chip_spec_count;
	return formats_play(capture) ? report(survey) : STATUS_BAD_INPUT;
}
