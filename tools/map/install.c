// SPDX-License-Identifier: GPL-2.0-only
/* All changes are worked out and shown before any is made. The overlay goes in before its line. */

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/program.h"
#include "base/replace.h"
#include "base/terminal.h"
#include "base/utf8.h"
#include "config.h"
#include "display/named.h"
#include "display/pins.h"
#include "glassmap/map.h"
#include "install.h"

#define CONFIG		"config.txt"
#define DEBIANS		"/etc/default/raspi-firmware-custom"
#define SUFFIX		".dtbo"
#define OVERRIDES	"__overrides__"
#define MAX_FILES	16
/* Of the overlays that are shipped */
#define USUAL_CE	25

struct edit {
	struct config config;
	struct text changed;
};

struct plan {
	const struct display *display;
	char name[NAME_SIZE];
	struct path boot, overlay;
	struct text compiled;
	/* config.txt, and then the files that it includes */
	struct edit edits[MAX_FILES];
	int edit_count;
	/* The display has a line, and the changes as they are shown */
	bool found;
	struct text report;
};

/* glass-overlay.dts gives glass. */
static void name_overlay(const char *source, char *name)
{
	const char *slash = strrchr(source, '/');
	int length = 0;

	for (const char *at = slash ? slash + 1 : source; *at && *at != '.' &&
	     length < NAME_SIZE - 1 && !starts_with_nocase(at, "-overlay"); at++)
		name[length++] = isalnum((unsigned char)*at) || *at == '-' ? *at : '_';
	snprintf(name + length, NAME_SIZE - length, "%s", length ? "" : "glass");
}

static const char *overlay_path(const struct plan *plan, const char *name, struct path *path)
{
	return path_join(path, plan->boot.text, FORMATTED("overlays/%s" SUFFIX, name));
}

static bool find_boot(struct plan *plan)
{
	static const char *const places[] = { "boot/firmware", "boot" };

	for (int i = 0; i < ARRAY_SIZE(places); i++)
		if (node_has(path_join(&plan->boot, root, places[i]), CONFIG) &&
		    node_has(plan->boot.text, "overlays"))
			return true;
	return complain("neither %s/boot/firmware nor %s/boot has " CONFIG " and overlays",
			root, root);
}

static bool compile(struct plan *plan, const char *source)
{
	const char *words[] = { "dtc", "-q", "-@", "-I", "dts", "-O", "dtb", "--", source, NULL };
	struct program dtc;
	bool ok;

	if (!program_start(&dtc, words))
		return complain("cannot run dtc: %m. Try: sudo apt install device-tree-compiler");
	ok = read_all(dtc.output, &plan->compiled);
	return (program_end(&dtc) && ok) || complain("dtc cannot compile %s", source);
}

/* If the overlay of a line has the display's chip on its CE, how many chips it has. Else 0. */
static int chips_with_display(const struct plan *plan, const struct config *line)
{
	const struct display *display = plan->display;
	int ce = ce_number(display->node.text);
	struct path path;

	for_each_chip(chip, overlay_path(plan, line->name, &path))
		if (glass_chip(chip.path) == display->spec &&
		    (line->ce < 0 ? ce_number(chip.path) : line->ce) == ce)
			return count_chips(path.text);
	if (!access(path.text, F_OK))
		return 0;
	/* With no file, there is only the name to go by. */
	return !strcasecmp(line->name, plan->name) ||
	       (starts_with_nocase(line->name, display->spec->name) &&
		(line->ce < 0 ? USUAL_CE : line->ce) == ce);
}

/* Whether the line is to be replaced: 1 or 0, or -1 when it has said why nothing can be */
static int judge(struct plan *plan, const struct config *line)
{
	bool same_name = !strcasecmp(line->name, plan->name);
	int chips = line->setting == SET_OVERLAY ? chips_with_display(plan, line) : 0;

	plan->found |= chips;
	if (line->setting == SET_PREFIX)
		complain("%s: line %d may move the overlays, so install this one by hand",
			 line->path.text, line->number);
	/* The new overlay has every chip on the display's CE. */
	else if (chips > count_chips(WIRES_OF(plan->display->node.text)))
		complain("%s: line %d: %s has another display too; install by hand",
			 line->path.text, line->number, line->name);
	else if (line->setting == SET_OVERLAY && same_name && !chips)
		complain("%s: line %d: %s is not this display's overlay; choose another --output",
			 line->path.text, line->number, line->name);
	else
		return chips && !same_name;
	return -1;
}

/* A parameter that the old overlay lacks is the base tree's, and stays. */
static bool rewrite(struct plan *plan, struct config *line, FILE *out)
{
	const char *file = overlay_path(plan, line->name, &(struct path) { 0 });
	char *new = FORMATTED("dtoverlay=%s", plan->name);

	for (char *rest = line->parameters, *one; (one = strsep(&rest, ","));) {
		const char *name = trim(FORMATTED("%.*s", (int)strcspn(one, "="), one));

		if (*name && (access(file, F_OK) ?
			      node_has(JOINED(tree_top(), OVERRIDES), name) :
			      !node_has(JOINED(file, OVERRIDES), name)))
			append(new, PATH_MAX, ",", "%s", trim(one));
	}
	fputs(new, out);
	fprintf(plan->report.file, "%s, line %d:\n  - %s\n  + %s\n", line->path.text, line->number,
		make_printable(FORMATTED("%.*s", (int)(line->end - line->start),
					 line->text.bytes + line->start)), make_printable(new));
	return strlen(new) <= CONFIG_COLUMNS ||
	       complain("%s: line %d would be too long for the Pi; choose a shorter --output",
			line->path.text, line->number);
}

/* An included file counts as if it stood there, so the filters go into it and come out again. */
/* NOLINTNEXTLINE(misc-no-recursion): no more than MAX_FILES */
static bool edit_file(struct plan *plan, const char *name, struct filters *filters)
{
	struct edit *edit = &plan->edits[plan->edit_count];
	struct config *config;
	size_t done = 0;
	int verdict = 0;

	if (plan->edit_count == MAX_FILES)
		return complain(CONFIG " includes more than %d files", MAX_FILES - 1);
	plan->edit_count++;
	config = &edit->config;
	if (!config_open(config, JOINED(plan->boot.text, name), filters))
		return false;
	text_open(&edit->changed);
	while (verdict >= 0 && config_next(config)) {
		if (config->setting == SET_INCLUDE && node_has(plan->boot.text, config->name))
			verdict = edit_file(plan, config->name, &config->filters) ? 0 : -1;
		else
			verdict = judge(plan, config);
		if (verdict <= 0)
			continue;
		fwrite(config->text.bytes + done, 1, config->start - done, edit->changed.file);
		verdict = rewrite(plan, config, edit->changed.file) ? 0 : -1;
		done = config->end;
	}
	fputs(config->text.bytes + done, edit->changed.file);
	text_close(&edit->changed);
	*filters = config->filters;
	return verdict >= 0;
}

static void append_line(struct plan *plan, struct edit *edit)
{
	const struct text *old = &edit->config.text;
	const char *end = strstr(old->bytes, "\r\n") ? "\r\n" : "\n";
	bool filtered = edit->config.filters.some;

	free(edit->changed.bytes);
	fprintf(text_open(&edit->changed), "%s%s%s%sdtoverlay=%s%s", old->bytes,
		old->size && old->bytes[old->size - 1] != '\n' ? end : "", filtered ? "[all]" : "",
		filtered ? end : "", plan->name, end);
	text_close(&edit->changed);
	fprintf(plan->report.file, "%s, at its end:\n%s  + dtoverlay=%s\n", edit->config.path.text,
		filtered ? "  + [all]\n" : "", plan->name);
}

static bool plan_overlay(struct plan *plan)
{
	const char *path = overlay_path(plan, plan->name, &plan->overlay);
	bool exists = !access(path, F_OK);
	AUTO_GLASS struct glass *shipped = faceplate_load(plan->name, NULL);

	if (exists && (!count_chips(path) || shipped) && !file_is(path, &plan->compiled))
		return complain("%s is another overlay; choose another --output", path);
	if (!file_is(path, &plan->compiled))
		fprintf(plan->report.file, "%s: %s\n", path, exists ? "replaced" : "new");
	return true;
}

static enum status carry_out(const struct plan *plan)
{
	char line[REPLY_SIZE], *reply;

	if (!plan->report.size) {
		print_wrapped("It is installed already, as dtoverlay=%s.", plan->name);
		return STATUS_OK;
	}
	print_text(plan->report.bytes);
	do
		reply = read_reply("", "Make these changes? (y/n) > ", line);
	while (reply && !matches(reply, "y|yes|n|no|q|quit"));
	if (!reply || !matches(reply, "y|yes")) {
		print_wrapped("Nothing was installed.");
		return STATUS_UNFINISHED;
	}

	if (!replace_file(plan->overlay.text, &plan->compiled, true))
		return STATUS_FAILED;
	for (int i = 0; i < plan->edit_count; i++)
		if (!replace_file(plan->edits[i].config.path.text, &plan->edits[i].changed, true))
			return STATUS_FAILED;
	if (strstr(plan->edits[0].config.text.bytes, DEBIANS))
		print_wrapped("Debian rewrites "
			      CONFIG ", so make the same change in " DEBIANS ".");
	print_wrapped("It is installed. Reboot to use it.");
	return STATUS_OK;
}

enum status install(const struct display *display, const char *source)
{
	static struct plan plan;
	const char *tree = tree_top();
	struct filters filters = { NODE_TEXT(tree, "model"), NODE_TEXT(tree, "serial-number") };

	plan.display = display;
	text_open(&plan.report);
	name_overlay(source, plan.name);
	if (!find_boot(&plan) || !compile(&plan, source) || !plan_overlay(&plan) ||
	    !edit_file(&plan, CONFIG, &filters))
		return STATUS_FAILED;
	if (!plan.found)
		append_line(&plan, plan.edits);
	text_close(&plan.report);
	return carry_out(&plan);
}
