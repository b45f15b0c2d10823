// SPDX-License-Identifier: GPL-2.0-only
/* Why a step may have looked wrong, the likeliest cause first */

#include "report.h"

#define TUBE_SHAPE	"The tube has other grids, or runs the other way: set the overlay's " \
			"digits and grid1_left."

static void blame_the_pin(const struct display *display)
{
	const char *name = display->spec->res_pin ? "RES" : "INH";
	uint32_t cells[2];

	if (node_cells(display->node.text, display->spec->res_pin ? "reset-gpios" : "inh-gpios",
		       cells, 2) == 2)
		print_wrapped("- %s does not reach the chip from GPIO %u.", name, cells[1]);
	else if (display->spec->res_pin || !display->spec->self_reset)
		print_wrapped("- %s floats or is low. No GPIO drives it, so tie it to VDD.", name);
}

/* Chips that share an address take each other's frames, and make nonsense of them. */
static void blame_the_chip(const struct chip_spec *spec)
{
	char others[NOTE_SIZE] = "";

	for (int i = 0; i < chip_spec_count; i++)
		if (&chip_specs[i] != spec && chip_specs[i].address == spec->address)
			APPEND(others, ", ", "%s", chip_specs[i].name);
	print_wrapped("- The chip is not an %s: read its marking.%s", spec->name, *others ?
		      FORMATTED(" These have its address: %s.", others) : "");
}

static void blame_the_wires(const struct check *check)
{
	const struct display *display = &check->display;

	if (check->dead) {
		blame_the_pin(display);
		print_wrapped("- VDD is 5 V, and the Pi's 3.3 V goes in with no level shifter.");
		print_wrapped("- CE, CL or DI is on another pin than 'lc758xx list' says.%s",
			      display->spec->key_address ? " A faceplate's DI may be marked DO." :
			      "");
		print_wrapped("- A supply is missing: VDD, %s.", display->spec->tube ?
			      "VFL or the filament's" : "or VLCD on a chip that has it");
	} else if (display->spec->tube) {
		print_wrapped("- If characters are missing: the tube has more grids than "
			      "onnn,digits.");
		print_wrapped("- If it is faint: brightness, VFL or the filament's supply is too "
			      "low.");
	} else {
		print_wrapped("- If it is faint: VLCD or contrast is too low.");
		print_wrapped("- If parts are missing: the glass has another duty than 1/%d, its "
			      "pins are set aside for ports or keys, or it has lost contact.",
			      display_duty(display));
		print_wrapped("- If it changes by itself: long wires. Try the overlay's "
			      "speed=100000.");
	}
	blame_the_chip(display->spec);
}

void print_causes(const struct check *check)
{
	static const char *const causes[STEPS][2] = {
		[STEP_DARK] = { "VLCD or contrast is too high for this glass.",
				"The glass is made for another bias or duty." },
		[STEP_CONTRAST] = { "VLCD is too low for the contrast to work: it needs 7 V, or "
				    "4 V on the lc75847.",
				    "The board feeds VLCD0 itself, or the driver has the contrast "
				    "bits wrong." },
		[STEP_BLANK] = { "The driver has this chip's control bits wrong." },
		[STEP_POWER_SAVE] = { "The driver has this chip's control bits wrong." },
		[STEP_CGRAM] = { "The user characters are not at the codes that are assumed.",
				 "The glass has 6 dots to a character: set onnn,font-width." },
		[STEP_ROM] = { "The chip has a custom ROM: set onnn,custom-rom." },
		[STEP_SIGNS] = { "This is no fault. ROMs differ here, so the driver draws these "
				 "three itself." },
		[STEP_TEXT] = { "The glass is not the one in the overlay: run 'lc758xx map'." },
		[STEP_ICONS] = { "The icons are not those in the overlay: run 'lc758xx map'." },
		[STEP_KEYS] = { "If no key works: DO is on another pin, or lacks its pull-up to "
				"3.3 V.",
				"If a row of keys is missing: onnn,key-rows is too low." },
	};
	static const char *const of_a_tube[STEPS][2] = {
		[STEP_DARK] = { "The filament is not above VFL, so the grids do not cut off." },
		[STEP_BRIGHTNESS] = { "The filament's supply is wrong, or the driver has the "
				      "intensity wrong." },
		[STEP_MASK] = { TUBE_SHAPE, "A grid stays on until the whole tube is turned off." },
		[STEP_CGRAM] = { TUBE_SHAPE,
				 "The user characters are not at the codes that are assumed." },
		[STEP_ROM] = { TUBE_SHAPE },
		[STEP_TEXT] = { TUBE_SHAPE },
	};
	const char *const *likely = check->display.spec->tube && of_a_tube[check->step][0] ?
				    of_a_tube[check->step] : causes[check->step];

	puts("Likely causes:");
	if (check->step == STEP_LIT)
		blame_the_wires(check);
	for (int i = 0; i < 2 && likely[i]; i++)
		print_wrapped("- %s", likely[i]);
	if (check->step == STEP_BLANK || check->step == STEP_POWER_SAVE)
		blame_the_chip(check->display.spec);
}
