// SPDX-License-Identifier: GPL-2.0-only
/* The line is edited here, as the terminal's own editor echoes an arrow key as ^[[A. */

#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "terminal.h"
#include "utf8.h"
#include "waiting.h"

#define MIN_COLUMNS	40
#define MIN_ROWS	16
#define MAX_CELLS	200
/* For an answer, after its question */
#define REPLY_COLUMNS	3
#define ESCAPE		'\033'

struct terminal terminal;
static struct termios usual;
static bool typed, ascii;

static int dimension(int measured, const char *variable, int least, int fallback)
{
	const char *text = getenv(variable);
	long size = measured ? measured : text ? strtol(text, NULL, 10) : 0;

	if (size <= 0)
		return fallback;
	return size < least ? least : size > MAX_CELLS ? MAX_CELLS : (int)size;
}

/* By name, as the locale of a login over ssh is often not installed. With none, it is UTF-8. */
static bool locale_is_ascii(void)
{
	static const char *const variables[] = { "LC_ALL", "LC_CTYPE", "LANG" };

	for (int i = 0; i < ARRAY_SIZE(variables); i++) {
		const char *name = getenv(variables[i]);

		if (name && *name)
			return !matches(name, "*utf-8*|*utf8*");
	}
	return false;
}

static void take_keys(void)
{
	struct termios own = usual;

	own.c_lflag &= ~(ICANON | ECHO);
	own.c_cc[VMIN] = 1;
	own.c_cc[VTIME] = 0;
	if (typed)
		tcsetattr(STDIN_FILENO, TCSANOW, &own);
}

void terminal_open(void)
{
	struct winsize size = { 0 };

	terminal.scrolls = !ioctl(STDOUT_FILENO, TIOCGWINSZ, &size);
	terminal.columns = dimension(size.ws_col, "COLUMNS", MIN_COLUMNS, 80);
	terminal.rows = dimension(size.ws_row, "LINES", MIN_ROWS, 24);
	ascii = locale_is_ascii();
	/* If the output goes elsewhere, the terminal has to echo by itself. */
	typed = terminal.scrolls && !tcgetattr(STDIN_FILENO, &usual);
}

void terminal_close(void)
{
	if (typed)
		tcsetattr(STDIN_FILENO, TCSANOW, &usual);
}

static int as_ascii(int code)
{
	const char *from = "─━╺╸│┃╹╻╲╱•●·▀▄█░", *to = "----||||\\/o*.\"o8_";

	if (code >= 0 && code < 0x80)
		return code;
	for (; *from; to++)
		if (utf8_next(&from) == code)
			return *to;
	/* The rest of the box drawing is corners and joints. */
	return code >= 0x2500 && code < 0x2580 ? '+' : '?';
}

void print_text(const char *text)
{
	for (const char *at = text; *at; at++)
		terminal.printed += *at == '\n';
	while (ascii && *text)
		putchar(as_ascii(utf8_next(&text)));
	fputs(text, stdout);
}

void print_wrapped(const char *format, ...)
{
	char text[2 * PATH_MAX], *blank = NULL;
	va_list args;
	int column = 0;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (char *at = make_printable(text); *at; at++) {
		column += (*at & 0xc0) != 0x80;
		blank = *at == ' ' ? at : blank;
		if (column > terminal.columns && blank) {
			at = blank;
			*at = '\n';
			blank = NULL;
			column = 0;
		}
	}
	print_text(text);
	print_text("\n");
}

static void echo(const char *text)
{
	if (typed && usual.c_lflag & ECHO)
		fputs(text, stdout);
}

/* -1 at the end. Reads no further, so that wait_for() sees what comes next. */
static int next_byte(void)
{
	unsigned char byte;

	fflush(stdout);
	return wait_for(STDIN_FILENO, -1) && read(STDIN_FILENO, &byte, 1) == 1 ? byte : -1;
}

/* Passes over what arrows and other such keys send. */
static int next_key(void)
{
	int byte = next_byte();

	while (byte == ESCAPE) {
		byte = next_byte();
		if (byte != '[' && byte != 'O')
			continue;
		do
			byte = next_byte();
		while (byte >= ' ' && (byte < '@' || byte == '['));
		if (byte >= '@')
			byte = next_byte();
	}
	return byte;
}

static size_t erase(const char *text, size_t length)
{
	if (length)
		echo("\b \b");
	while (length)
		if ((text[--length] & 0xc0) != 0x80)
			break;
	return length;
}

static bool read_line(char *text)
{
	size_t length = 0;
	int key;

	while ((key = next_key()) >= 0 && key != '\n') {
		if (typed && key == usual.c_cc[VEOF] && !length)
			return false;
		if (typed && (key == '\b' || key == 0x7f)) {
			length = erase(text, length);
		} else if (typed && key < ' ') {
			while (length && key == usual.c_cc[VKILL])
				length = erase(text, length);
		} else if (length < REPLY_SIZE - 1) {
			text[length++] = (char)key;
			echo((char[]) { (char)key, '\0' });
		}
	}
	text[length] = '\0';
	return key == '\n';
}

char *read_reply(const char *before, const char *question, char *reply)
{
	int columns = utf8_count(before) + 1 + utf8_count(question) + REPLY_COLUMNS;
	bool ok;

	/* Each time, as a shell sets its own modes after Ctrl-Z. */
	take_keys();
	if (columns <= terminal.columns) {
		print_text(before);
		print_text(*before ? " " : "");
	} else if (*before) {
		print_wrapped("%s", before);
	}
	print_text(question);
	ok = read_line(reply);
	if (!ok || (typed ? usual.c_lflag & ECHO : !isatty(STDIN_FILENO)))
		print_text("\n");
	return ok ? trim(reply) : NULL;
}
