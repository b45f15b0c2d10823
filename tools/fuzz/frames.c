// SPDX-License-Identifier: GPL-2.0-only
/* Any frames at the right address, to the chip that the first byte picks */

#include <string.h>

#include "fuzz.h"
#include "model/chip.h"

/* A frame is its length in bits and then its bytes. A length of 255 is a glitch in the power. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	const struct chip_listener nobody = { 0 };
	struct picture picture;
	struct chip chip;

	if (!size)
		return 0;
	chip_init(&chip, &chip_specs[data[0] % chip_spec_count], false, &nobody);
	for (size_t at = 1; at < size && at + 1 + (data[at] + 7) / 8 <= size;) {
		struct frame frame = {
			.address = chip.spec->address, .bits = data[at++],
			.start = NO_TIME, .end = NO_TIME,
		};

		memcpy(frame.data, data + at, (frame.bits + 7) / 8);
		at += (frame.bits + 7) / 8;
		if (frame.bits == UINT8_MAX)
			chip_scramble(&chip);
		chip_take(&chip, &frame);
		chip_picture(&chip, &picture);
		chip_ports(&chip);
	}
	return 0;
}
