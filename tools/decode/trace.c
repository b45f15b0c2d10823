// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx decode with a chip: each frame of a capture, and what it does to the chip */

#include <inttypes.h>
#include <string.h>

#include "base/progress.h"
#include "decode.h"
#include "glass/glass.h"
#include "model/list.h"
#include "readers.h"

#define TEXT_SIZE	256
/* The frames of one picture come within this time. */
#define PICTURE_NS	30000000
/* A key that is held is read again within this time. */
#define HELD_KEY_NS	100000000

/* What is printed again whenever it changes */
struct state {
	char settings[TEXT_SIZE];
	char text[TEXT_SIZE];
	bool lit[MAX_SEGMENT + 1];
	bool known;
};

struct decoder {
	struct capture *capture;
	struct chip chip;
	struct state shown;
	/* Breaches, held until the frame that they belong to has been printed */
	char held[VALUE_SIZE];
	long long frames, foreign, breaches;
	/* What the latest key read gave, and when */
	char keys[KEYS_SIZE];
	int64_t keys_at;
	/* The glass as it was last drawn, and as it has been since `changed_at` */
	struct picture drawn, picture;
	int64_t changed_at;
	/* The DD code of the chip's frame before this one */
	int last_dd;
	bool any_drawn;
	/* Some frame lacks clocks. */
	bool ragged;
};

static void describe_settings(const struct chip *chip, struct state *state)
{
	if (chip->spec->tube)
		APPEND(state->settings, "", "%d grids, intensity %d%s", chip_setting(chip, "grids"),
		       chip_setting(chip, "intensity"),
		       chip_setting(chip, "blink") ? ", blinking" : "");
	else
		APPEND(state->settings, "", "1/%d duty", chip->duty->duty);
	if (chip_setting(chip, "bias") > 0)
		APPEND(state->settings, ", ", "1/%d bias", chip_setting(chip, "bias"));
	if (chip_setting(chip, "level") > 0)
		APPEND(state->settings, ", ", "VLCD0 at %d%%", chip_setting(chip, "level"));
	if (chip_setting(chip, "port_count") > 0 || spec_has(chip->spec, F_PC))
		APPEND(state->settings, ", ", "ports 0x%x", chip_ports(chip));
	if (chip_setting(chip, "key_rows") > 0)
		APPEND(state->settings, ", ", "%d key rows", chip_setting(chip, "key_rows"));
	APPEND(state->settings, "", "%s%s", chip_setting(chip, "sc") ? ", blank" : "",
	       chip_setting(chip, "bu") ? ", power save" : "");
}

static void describe(const struct chip *chip, struct state *state)
{
	memset(state, 0, sizeof(*state));
	state->known = true;
	if (chip->control_set)
		describe_settings(chip, state);
	chip_text(chip, state->text, TEXT_SIZE);
	chip_segments(chip, state->lit);
}

static void print_changes(struct state *shown, const struct state *state)
{
	if (strcmp(state->settings, shown->settings) != 0 && *state->settings)
		printf("settings: %s\n", state->settings);
	if (strcmp(state->text, shown->text) != 0 && *state->text)
		printf("text: \"%s\"\n", state->text);
	if (!shown->known || memcmp(state->lit, shown->lit, sizeof(state->lit)) != 0)
		printf("segments: %s\n", LIST_OF(state->lit));
	*shown = *state;
}

static void print_time(const struct capture *capture, int64_t since_origin)
{
	int64_t ns = capture->origin + since_origin, second = (int64_t)NS_PER_SECOND;

	progress_hide();
	if (capture->timed)
		printf("%s%" PRId64 ".%09" PRId64 "  ", ns < 0 ? "-" : "",
		       imaxabs(ns) / second, imaxabs(ns) % second);
	else
		printf("line %lld  ", capture->played.line);
}

static void print_frame(const struct capture *capture, const struct frame *frame,
			const char *meaning, const char *keys)
{
	print_time(capture, frame->start);
	printf("%02x ", frame->address);
	for (int i = 0; i < FRAME_BYTES && 8 * i < frame->bits; i++)
		printf(" %02x", frame->data[i]);
	if (frame->bits % 8 || frame->bits > 8 * FRAME_BYTES)
		printf(" (%d bits)", frame->bits);
	printf("%s%s%s\n", *meaning ? "  " : "", meaning, keys);
}

static bool is_drawn(const struct decoder *decoder)
{
	return !memcmp(&decoder->picture, &decoder->drawn, sizeof(decoder->drawn));
}

static void draw(struct decoder *decoder)
{
	if (is_drawn(decoder))
		return;
	progress_hide();
	glass_draw(decoder->capture->options->glass, &decoder->picture, stdout);
	decoder->drawn = decoder->picture;
	decoder->any_drawn = true;
}

/* A picture is drawn once it is whole: when the next one `begins`, or its time is up. */
static void follow_glass(struct decoder *decoder, bool begins)
{
	const struct capture *capture = decoder->capture;

	if (!capture->options->glass)
		return;
	if (begins || capture->played.ns - decoder->changed_at > PICTURE_NS)
		draw(decoder);
	if (is_drawn(decoder))
		decoder->changed_at = capture->played.ns;
	chip_picture(&decoder->chip, &decoder->picture);
}

static void on_inh(void *context)
{
	follow_glass(context, true);
}

/* Instructions come in no order, so only time parts their pictures. */
static bool begins_picture(struct decoder *decoder)
{
	const struct chip *chip = &decoder->chip;
	bool begins = chip->last_dd <= decoder->last_dd;

	decoder->last_dd = chip->last_dd;
	return chip->spec->characters ? !decoder->capture->timed : begins;
}

/* True unless the same keys are still held */
static bool read_keys(struct decoder *decoder, char *keys)
{
	struct capture *capture = decoder->capture;
	bool changed;

	keys_read(&capture->keys, &capture->channels, keys);
	changed = strcmp(keys, decoder->keys) != 0 ||
		  (strstr(keys, "KD") && capture->played.ns - decoder->keys_at > HELD_KEY_NS);
	snprintf(decoder->keys, KEYS_SIZE, "%s", keys);
	decoder->keys_at = capture->played.ns;
	return changed;
}

static void on_frame(void *context, const struct frame *frame, const char *meaning)
{
	struct decoder *decoder = context;
	const struct chip_spec *spec = decoder->chip.spec;
	bool changed = !decoder->capture->options->changes || *decoder->held;
	struct state state = decoder->shown;
	char keys[KEYS_SIZE] = "";

	follow_glass(decoder, frame->address == spec->address && begins_picture(decoder));
	decoder->frames++;
	decoder->ragged |= frame->bits % 4 && (*decoder->held || !traffic_is_known(frame->address));
	if (frame->address == spec->address)
		describe(&decoder->chip, &state);
	else if (spec_listens(spec, frame->address))
		changed |= read_keys(decoder, keys);
	else
		decoder->foreign++;

	if (changed || memcmp(&state, &decoder->shown, sizeof(state)) != 0)
		print_frame(decoder->capture, frame, meaning, keys);
	fputs(decoder->held, stdout);
	*decoder->held = '\0';
	if (state.known)
		print_changes(&decoder->shown, &state);
}

/* The bus may have other devices, and the chip may have had its data before the capture began. */
static void on_fault(void *context, enum fault kind, const char *text)
{
	struct decoder *decoder = context;
	const struct capture *capture = decoder->capture;

	if (kind == FAULT_ADDRESS || kind == FAULT_UNDEFINED || kind == FAULT_ORDER)
		return;
	decoder->breaches++;
	if (kind == FAULT_PINS) {
		decoder->ragged = true;
		print_time(capture, capture->played.ns - capture->origin);
		printf("no frame\nbreach: %s\n", text);
	} else {
		APPEND(decoder->held, "", "breach: %s\n", text);
	}
}

static enum status report(struct decoder *decoder)
{
	const struct options *options = decoder->capture->options;

	draw(decoder);
	capture_summarize(decoder->capture, decoder->frames, decoder->foreign, decoder->breaches);
	if (decoder->frames == decoder->foreign)
		printf("No frame is for the %s. Without --chip%s, decode says which chips fit.\n",
		       options->chip->name, options->glass ? " and --glass" : "");
	else if (options->glass && !decoder->any_drawn)
		puts("The glass shows nothing in this capture.");
	if (decoder->ragged)
		capture_doubt_rate(decoder->capture);
	return decoder->breaches || decoder->frames == decoder->foreign ? STATUS_BREACH : STATUS_OK;
}

enum status trace(struct capture *capture)
{
	AUTO_FREE struct decoder *decoder = allocate(sizeof(*decoder));
	const struct chip_listener listener = { on_frame, on_fault, decoder, on_inh };

	decoder->capture = capture;
	chip_init(&decoder->chip, capture->options->chip, true, &listener);
	capture->chips = &decoder->chip;
	capture->chip_count = 1;
	return formats_play(capture) ? report(decoder) : STATUS_BAD_INPUT;
}
