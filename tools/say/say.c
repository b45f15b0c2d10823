// SPDX-License-Identifier: GPL-2.0-only
/*
 * lc758xx say. It holds flock() on the first line's file, for which our other commands wait. What
 * anything else writes meanwhile is kept for afterwards. A newer message asks for the lock by
 * touching the file.
 */

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/utf8.h"
#include "base/waiting.h"
#include "display/display.h"
#include "screen/page.h"

#define USUAL_MS	3000
/* The driver holds a row for so many steps. */
#define HOLD_STEPS	4
#define KNOCK_MS	10
#define PATIENCE_MS	10000

static struct {
	const char *seconds, *text;
} options;

/* A file that has our value for a while. It stays open, so any close of it is another writer's. */
struct loan {
	const char *name, *value;
	int file, watch;
	/* As they are read */
	char ours[VALUE_SIZE], theirs[VALUE_SIZE];
};

enum { TEXT, POWER_SAVE, LOANS };

struct message {
	struct display display;
	struct loan loans[LOANS];
	int events;
	/* Can be read once the command has been stopped or killed */
	int stop;
};

/* The cells that the row at `text` takes, if it starts at the left. Steps to its end. */
static int row_cells(const struct line *line, const char **text)
{
	int cells = 0;

	while (**text && **text != '\n') {
		int code = utf8_next(text);
		enum stroke mark = code == ':' ? S_COLON : S_POINT;

		cells += !((code == ':' || code == '.' || code == ',') && cells &&
			   cells <= line->digit_count && line->digits[cells - 1][mark].pin);
	}
	return cells;
}

static int time_to_read(const struct display *display, const struct line *line, const char *text)
{
	bool has_rows = strchr(text, '\n');
	long long steps = 0;

	do {
		int cells = row_cells(line, &text);

		if (cells > display_cells(display, line))
			steps += cells + HOLD_STEPS;
		else if (has_rows)
			steps += HOLD_STEPS;
	} while (*text++);
	steps *= node_number(display->directory.text, "scroll_step_ms");
	return (int)MIN(MAX(steps, USUAL_MS), INT_MAX);
}

static bool cannot_write(const struct message *message, const struct loan *loan)
{
	return complain("cannot write %s/%s: %s%s", message->display.directory.text, loan->name,
			strerror(errno), errno == EACCES ? "; join group video, or try sudo" : "");
}

static bool loan_open(const struct message *message, struct loan *loan)
{
	loan->file = open(JOINED(message->display.directory.text, loan->name), O_WRONLY);
	return loan->file >= 0 || cannot_write(message, loan);
}

static char *loan_read(const struct message *message, const struct loan *loan, char *value)
{
	return node_text(message->display.directory.text, loan->name, value, VALUE_SIZE);
}

static bool loan_write(const struct message *message, const struct loan *loan, const char *value)
{
	char line[VALUE_SIZE + 1];
	int length = snprintf(line, sizeof(line), "%s\n", value);

	return (pwrite(loan->file, line, length, 0) == length && !ftruncate(loan->file, length)) ||
	       cannot_write(message, loan);
}

/* Also after another writer. Our text, read back, is not that writer's; our 0 may well be. */
static bool loan_take(const struct message *message, struct loan *loan)
{
	char value[VALUE_SIZE];

	loan_read(message, loan, value);
	if (loan == &message->loans[TEXT] && *loan->ours && !strcmp(value, loan->ours))
		return true;
	memcpy(loan->theirs, value, sizeof(value));
	return loan_write(message, loan, loan->value);
}

static bool lock(const struct message *message)
{
	long long deadline = now_ms() + PATIENCE_MS;
	int file = message->loans[TEXT].file;

	while (flock(file, LOCK_EX | LOCK_NB)) {
		if (now_ms() > deadline)
			return complain("another program keeps %s/text locked",
					message->display.directory.text);
		futimens(file, NULL);
		usleep(KNOCK_MS * 1000);
	}
	return true;
}

/* Until the time is up, the command is stopped, or a newer message knocks */
static bool hold(struct message *message, int ms)
{
	for (long long end = now_ms() + ms; ms > 0; ms = (int)(end - now_ms())) {
		struct pollfd files[] = { { message->stop, POLLIN }, { message->events, POLLIN } };
		struct inotify_event event;

		if (!wait_for_any(files, ARRAY_SIZE(files), ms) || files[0].revents)
			break;
		if (read(message->events, &event, sizeof(event)) != sizeof(event))
			continue;
		if (event.mask & (IN_ATTRIB | IN_IGNORED))
			break;
		for (struct loan *loan = message->loans; loan < message->loans + LOANS; loan++)
			if (event.wd == loan->watch && !loan_take(message, loan))
				return false;
	}
	return true;
}

static bool show(struct message *message, int ms)
{
	struct loan *loans = message->loans;
	char value[VALUE_SIZE];
	bool ok = true;
	int taken;

	message->events = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	if (!loan_open(message, &loans[TEXT]) || !loan_open(message, &loans[POWER_SAVE]) ||
	    !lock(message))
		return false;
	for (taken = 0; taken < LOANS && ok; taken++) {
		const char *path = JOINED(message->display.directory.text, loans[taken].name);

		loans[taken].watch = inotify_add_watch(message->events, path,
						       IN_CLOSE_WRITE | IN_ATTRIB);
		ok = loan_take(message, &loans[taken]);
		loan_read(message, &loans[taken], loans[taken].ours);
	}

	ok = ok && hold(message, ms);
	while (taken--) {
		if (!strcmp(loan_read(message, &loans[taken], value), loans[taken].ours))
			ok &= loan_write(message, &loans[taken], loans[taken].theirs);
		close(loans[taken].file);
	}
	return ok;
}

/* A child shows the message, so that the line is given back even after a SIGKILL. */
static enum status show_in_child(struct message *message, int ms)
{
	int ends[2], status;
	pid_t child;

	defer_signals();
	child = socketpair(AF_UNIX, SOCK_STREAM, 0, ends) ? -1 : fork();
	if (child < 0)
		return FAIL(STATUS_FAILED, "cannot start a process: %s", strerror(errno));
	close(ends[!child]);
	if (!child) {
		setsid();
		message->stop = ends[0];
		_exit(show(message, ms) ? STATUS_OK : STATUS_FAILED);
	}
	wait_for(ends[1], -1);
	close(ends[1]);
	return waitpid(child, &status, 0) == child && !status ? STATUS_OK : STATUS_FAILED;
}

static enum status run_say(const char *name)
{
	char text[ROW_SIZE], picked[NAME_MAX + 1];
	struct message message = { .loans = { { text_file(0), text }, { "power_save", "0" } } };
	AUTO_GLASS struct glass *glass = NULL;
	int ms = 0;

	if (options.seconds && !parse_seconds("--for", options.seconds, &ms))
		return STATUS_USAGE;
	if (!name && display_pick(false, picked) && *picked)
		name = picked;
	if (!display_open(&message.display, name))
		return STATUS_FAILED;

	snprintf(text, sizeof(text), "%s", options.text);
	cut_between_characters(text);
	glass = glass_load(message.display.node.text);
	if (glass && glass->line_count)
		return show_in_child(&message, options.seconds ? ms :
				     time_to_read(&message.display, glass->lines, text));
	return FAIL(STATUS_FAILED, "%s has no line for text; 'lc758xx map' describes the glass",
		    message.display.name);
}

const struct command say_command = {
	"say", "say [OPTION] TEXT [DISPLAY]", "Show a message for a moment",
	"  --for SECONDS  for so long; the default is 3, or until it has scrolled once\n" ROOT_HELP,
	{
		ROOT_FLAG,
		{ "for", required_argument, &options.seconds },
	},
	1, 2, run_say, &options.text,
};
