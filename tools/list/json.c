// SPDX-License-Identifier: GPL-2.0-only
/* A display as `list --json` gives it */

#include "base/utf8.h"
#include "display/pins.h"
#include "json.h"

static void print_string(FILE *out, const char *before, const char *text)
{
	fprintf(out, "%s\"", before);
	while (*text) {
		const char *start = text;
		int code = utf8_next(&text);

		if (code < ' ' || code == '"' || code == '\\' || (code >= 0x7f && code < 0xa0))
			fprintf(out, "\\u%04x", code < 0 ? 0xfffd : code);
		else
			fwrite(start, 1, text - start, out);
	}
	fputc('"', out);
}

static void print_glass(FILE *out, const struct display *display, const struct glass *glass)
{
	fputs(", \"lines\": [", out);
	for (int i = 0; i < glass->line_count; i++) {
		const struct line *line = &glass->lines[i];

		fprintf(out, "%s{\"file\": \"%s\", \"characters\": %d, ", i ? ", " : "",
			text_file(i), display_cells(display, line));
		if (!line->width)
			fprintf(out, "\"segments\": %d, ", line->max_segments);
		else if (!display->spec->characters)
			fprintf(out, "\"width\": %d, \"height\": %d, ", line->width, line->height);
		print_string(out, "\"text\": ", NODE_TEXT(display->directory.text, text_file(i)));
		fputc('}', out);
	}
	fputs("], \"icons\": [", out);
	for (int i = 0; i < glass->icon_count; i++) {
		print_string(out, i ? ", {\"name\": " : "{\"name\": ", glass->icons[i].name);
		fprintf(out, ", \"steps\": %d}", glass->icons[i].bar ? glass->icons[i].count : 1);
	}
	fputc(']', out);
}

void print_json(FILE *out, const struct display *display, const struct glass *glass,
		const char *const *settings)
{
	struct pin pins[MAX_GPIOS];
	int count = pins_read(display->node.text, pins);
	char value[32];

	print_string(out, "{\"name\": ", display->name);
	fprintf(out, ", \"chip\": \"%s\", \"bus\": \"%s\", \"pins\": {", display->spec->name,
		display_on_spi(display) ? "SPI" : "GPIO");
	for (int i = 0; i < count; i++)
		fprintf(out, "%s\"%s\": %d", i ? ", " : "", pins[i].name, pins[i].number);
	fputc('}', out);
	print_glass(out, display, glass);
	fputs(", \"settings\": {", out);
	for (count = 0; *settings; settings++) {
		if (*node_text(display->directory.text, *settings, value, sizeof(value))) {
			print_string(out, count++ ? ", " : "", *settings);
			print_string(out, ": ", value);
		}
	}
	fputs("}}", out);
}
