// SPDX-License-Identifier: GPL-2.0-only
/* All changes are worked out and shown before any is made. The overlay goes in before its line. */

#include <ctype.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/program.h"
#include "base/replace.h"
#include "base/terminal.h"
#include "base/utf8.h"
#include "boot.h"
#include "display/named.h"
#include "display/pins.h"
#include "glassmap/map.h"
#include "install.h"

#define SUFFIX		".dtbo"
#define OVERRIDES	"__overrides__"
/* Of the overlays that are shipped */
#define USUAL_CE	25

struct edit {
	struct config config;
	struct text changed;
};

struct plan {
	const struct display *display;
	char name[NAME_SIZE];
	struct boot boot;
	struct path overlay;
	struct text compiled;
	/* config.txt, and then the files that it includes */
	struct edit edits[MAX_FILES];
	int edit_count;
	/* The file that lines are added to */
	struct edit *users;
	/* The display has a line; it has one in another file than that. */
	bool found, found_elsewhere;
	/* The changes as they are shown */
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
	*path->text = '\0';
	return APPEND(path->text, "", "%s%s" SUFFIX, plan->boot.overlays.text, name);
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
	plan->found_elsewhere |= chips && !(plan->users && line == &plan->users->config);
	/* The new overlay has every chip on the display's CE. */
	if (chips > count_chips(WIRES_OF(plan->display->node.text)))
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
		return complain(TOO_MANY_FILES);
	plan->edit_count++;
	config = &edit->config;
	if (!strcmp(name, plan->boot.owner == OWNED_BY_VOLUMIO ? USER_CONFIG : CONFIG))
		plan->users = edit;
	if (!config_open(config, JOINED(plan->boot.directory.text, name), filters))
		return false;
	text_open(&edit->changed);
	while (verdict >= 0 && config_next(config)) {
		if (config->setting == SET_INCLUDE)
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

	/* Debian has no such directory. A failure shows in the next step. */
	mkdir(dirname(FORMATTED("%s", plan->overlay.text)), 0755);
	if (!replace_file(plan->overlay.text, &plan->compiled, true))
		return STATUS_FAILED;
	for (const struct edit *edit = plan->edits; edit < plan->edits + plan->edit_count; edit++)
		if (strcmp(edit->changed.bytes, edit->config.text.bytes) != 0 &&
		    !replace_file(edit->config.path.text, &edit->changed, true))
			return STATUS_FAILED;
	if (plan->boot.owner == OWNED_BY_DEBIAN)
		print_wrapped("Debian rewrites " CONFIG ", so make the same change in "
			      DEBIAN_CONFIG ".");
	if (plan->boot.owner == OWNED_BY_VOLUMIO && plan->found_elsewhere)
		print_wrapped("Volumio rewrites " CONFIG ", so move the line to " USER_CONFIG ".");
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
	if (!boot_find(&plan.boot, filters) || !compile(&plan, source) || !plan_overlay(&plan) ||
	    !edit_file(&plan, CONFIG, &filters))
		return STATUS_FAILED;
	if (!plan.found)
		append_line(&plan, plan.users ?: plan.edits);
	text_close(&plan.report);
	return carry_out(&plan);
}
