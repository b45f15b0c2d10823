// SPDX-License-Identifier: GPL-2.0-only
/* Any bytes as a capture. The length picks the chip, or none. */

#include "decode/decode.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	size_t chip = size % (chip_spec_count + 1);
	const struct options options = {
		.operand = "input", .chip = chip ? &chip_specs[chip - 1] : NULL,
	};
	AUTO_FILE FILE *file = fmemopen((void *)data, size, "r");

	if (file)
		decode_file(&options, file);
	return 0;
}
