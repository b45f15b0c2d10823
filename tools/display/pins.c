// SPDX-License-Identifier: GPL-2.0-only

#include "pins.h"

int ce_number(const char *node)
{
	uint32_t cells[2] = { 0 };

	node_cells(WIRES_OF(node), "ce-gpios", cells, 2);
	return (int)cells[1];
}

int pins_read(const char *node, struct pin *pins)
{
	static const char *const names[MAX_GPIOS][2] = {
		{ "ce-gpios", "CE" }, { "cl-gpios", "CL" }, { "di-gpios", "DI" },
		{ "do-gpios", "DO" }, { "inh-gpios", "INH" }, { "reset-gpios", "RES" },
	};
	const char *wires = WIRES_OF(node);
	int count = 0;

	for (int i = 0; i < MAX_GPIOS; i++) {
		uint32_t cells[2];

		if (node_cells(node, names[i][0], cells, 2) == 2 ||
		    node_cells(wires, names[i][0], cells, 2) == 2)
			pins[count++] = (struct pin) { names[i][1], (int)cells[0], (int)cells[1] };
	}
	return count;
}

int count_chips(const char *top)
{
	int count = 0;

	for_each_chip(chip, top)
		count++;
	return count;
}
