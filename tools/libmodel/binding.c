// SPDX-License-Identifier: GPL-2.0-only
/* What scripts/emu needs of the shared library, so that it need know no structure's layout */

#include <string.h>

#include "glass/glass.h"

size_t binding_size(void)
{
	return sizeof(struct chip);
}

bool binding_init(struct chip *chip, const char *name, bool inh_wired,
		  void (*frame)(void *, const struct frame *, const char *),
		  void (*fault)(void *, enum fault, const char *))
{
	const struct chip_listener listener = { .frame = frame, .fault = fault };
	const struct chip_spec *spec = spec_find(name);

	if (spec)
		chip_init(chip, spec, inh_wired, &listener);
	return spec;
}

void binding_send(struct chip *chip, const uint8_t *bytes, int count)
{
	struct frame frame = {
		.address = bytes[0], .bits = 8 * (count - 1), .start = NO_TIME, .end = NO_TIME,
	};

	memcpy(frame.data, bytes + 1, count - 1 < FRAME_BYTES ? count - 1 : FRAME_BYTES);
	chip_take(chip, &frame);
}

uint64_t binding_clocks(const struct chip *chip)
{
	return chip->bus.clocks;
}

/* The rest fill a buffer, and return the count of bytes. */

int binding_frame(const struct frame *frame, uint8_t *out)
{
	int count = frame->bits < 8 * FRAME_BYTES ? (frame->bits + 7) / 8 : FRAME_BYTES;

	out[0] = frame->address;
	memcpy(out + 1, frame->data, count);
	return count + 1;
}

int binding_segments(const struct chip *chip, bool *out)
{
	chip_segments(chip, out);
	return MAX_SEGMENT + 1;
}

int binding_dots(const struct chip *chip, uint8_t *out)
{
	struct picture picture;
	int count = 0;

	chip_picture(chip, &picture);
	for (int pin = 1; pin <= MAX_PINS; pin++) {
		for (int com = 1; com <= MAX_COMS; com++) {
			if (picture.dark[pin][com]) {
				out[count++] = pin;
				out[count++] = com;
			}
		}
	}
	return count;
}

int binding_dcram(const struct chip *chip, uint8_t *out)
{
	memcpy(out, chip->text.dcram, sizeof(chip->text.dcram));
	return sizeof(chip->text.dcram);
}

int binding_cgram(const struct chip *chip, uint8_t *out)
{
	memcpy(out, chip->text.cgram, sizeof(chip->text.cgram));
	return sizeof(chip->text.cgram);
}

/* Returns -1 if the node is no display's, or the picture does not fit. */
int binding_draw(const struct chip *chip, const char *node, int size, char *out)
{
	AUTO_GLASS struct glass *glass = glass_load(node);
	AUTO_FILE FILE *file = glass ? fmemopen(out, size, "w") : NULL;
	struct picture picture;

	if (!file)
		return -1;
	chip_picture(chip, &picture);
	glass_draw(glass, &picture, file);
	return fflush(file) || ferror(file) ? -1 : (int)ftell(file);
}
