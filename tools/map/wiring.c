// SPDX-License-Identifier: GPL-2.0-only
/*
 * All of the running display's overlay but its glass: its wires and their pin group, its settings,
 * the lamps on its ports, and any other chip on its CE.
 */

#include <ctype.h>
#include <string.h>

#include "display/pins.h"
#include "wiring.h"

#define WRITTEN_ANEW	"status|#address-cells|#size-cells|" \
			"onnn,duty|onnn,bias|onnn,contrast|onnn,double-frame-rate"

/* Only a pin group makes the kernel refuse a pin that another device has. False with none. */
static bool write_group(struct writer *writer, int ce)
{
	const char *wires = writer->wires;
	char label[NAME_MAX + 1], list[256] = "";
	struct pin pins[MAX_GPIOS];
	int controller = 0;
	/* A bit for each pin of the Pi's own GPIO controller */
	uint64_t used = 0;

	for_each_chip(chip, wires)
		for (int i = pins_read(chip.path, pins); i--; )
			if (pins[i].number >= 0 && pins[i].number < 64 &&
			    label_of(writer, pins[i].controller, label) && !strcmp(label, "gpio")) {
				controller = pins[i].controller;
				used |= 1ULL << pins[i].number;
			}
	if (!used || (node_has(wires, "pinctrl-0") && !has_our_groups(wires)))
		return false;

	for (int pin = 0; pin < 64; pin++)
		if (used >> pin & 1)
			APPEND(list, " ", "%d", pin);
	write_fragment(writer, tree_find(controller));
	write_line(writer, "lcd_pins: lcd-pins-%d {", ce);
	write_line(writer, "brcm,pins = <%s>;", list);
	write_line(writer, "brcm,function = <0>;");
	return true;
}

/* At run time fragments take effect in turn, so this must come before the display's. */
static void disable_spidev(struct writer *writer, const char *controller)
{
	const char *name = FORMATTED("spidev@%x", node_int(writer->wires, "reg", 0));

	if (!node_has(controller, name))
		return;
	write_fragment(writer, JOINED(controller, name));
	write_line(writer, "status = \"disabled\";");
}

/* Lamps outside the display's node would go with the overlay that is replaced. */
static void copy_lamps(struct writer *writer)
{
	for_each_child(node, tree_top()) {
		if (strcmp(NODE_TEXT(node.path.text, "compatible"), "gpio-leds") != 0)
			continue;
		for_each_child(lamp, node.path.text) {
			if (IS_UNDER(tree_find(node_int(lamp.path.text, "gpios", 0)),
				     writer->wires)) {
				write_fragment(writer, tree_top());
				copy_node(writer, node.path.text);
				break;
			}
		}
	}
}

/* As they are now, since they are what makes the glass readable */
static void write_settings(struct writer *writer)
{
	const struct display *display = writer->display;
	const char *directory = display->directory.text;
	char value[16];

	if (spec_has(display->spec, F_DT))
		write_line(writer, "onnn,duty = <%d>;", display_duty(display));
	if (starts_with(node_text(directory, "bias", value, sizeof(value)), "1/"))
		write_line(writer, "onnn,bias = <%s>;", value + 2);
	if (isdigit((unsigned char)*node_text(directory, "contrast", value, sizeof(value))))
		write_line(writer, "onnn,contrast = <%s>;", value);
	if (!strcmp(node_text(directory, "frame_rate", value, sizeof(value)), "double"))
		write_line(writer, "onnn,double-frame-rate;");
}

/* Leaves the display's node open, for its glass. */
static void write_display(struct writer *writer, const char *parent, int ce, bool grouped)
{
	const char *node = writer->display->node.text, *wires = writer->wires;
	const char *name = strcmp(node, wires) ? "ccb" : "lcd: lcd";
	bool on_spi = display_on_spi(writer->display);

	write_fragment(writer, parent);
	if (on_spi) {
		write_line(writer, "status = \"okay\";");
		write_cell_counts(writer);
		write_line(writer, "%s@%x {", name, node_int(wires, "reg", 0));
	} else {
		write_line(writer, "%s-%d {", name, ce);
	}
	/* Only wires on GPIOs lose their reg. */
	copy_properties(writer, wires, on_spi ? WRITTEN_ANEW : "reg|" WRITTEN_ANEW);
	if (grouped) {
		write_line(writer, "pinctrl-names = \"default\";");
		write_line(writer, "pinctrl-0 = <&lcd_pins>;");
	}

	if (strcmp(node, wires) != 0) {
		write_cell_counts(writer);
		for_each_child(other, wires)
			if (glass_chip(other.path.text) && strcmp(other.path.text, node) != 0)
				copy_node(writer, other.path.text);
		write_line(writer, "lcd: lcd@%x {", node_int(node, "reg", 0));
		copy_properties(writer, node, WRITTEN_ANEW);
	}
	write_settings(writer);
}

void wiring_write(struct writer *writer)
{
	char *parent = PARENT_OF(writer->wires);
	int ce = ce_number(writer->display->node.text);
	bool grouped;

	fputs("// Written by lc758xx map\n/dts-v1/;\n/plugin/;\n\n", writer->out);
	write_line(writer, "/ {");
	write_line(writer, "compatible = \"brcm,bcm2835\";");
	if (display_on_spi(writer->display))
		disable_spidev(writer, parent);
	grouped = write_group(writer, ce);
	copy_lamps(writer);
	write_display(writer, parent, ce, grouped);
}
