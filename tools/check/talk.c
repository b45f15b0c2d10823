// SPDX-License-Identifier: GPL-2.0-only
/* Asking, and reading replies */

#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "keys.h"
#include "talk.h"

#define QUESTION_SIZE	256

void note(struct check *check, const char *format, ...)
{
	char *text = check->notes[check->step];
	va_list args;
	size_t used;

	if (*text)
		strncat(text, ", ", NOTE_SIZE - 1 - strlen(text));
	used = strlen(text);
	va_start(args, format);
	vsnprintf(text + used, NOTE_SIZE - used, format, args);
	va_end(args);
}

/* Until something is typed */
static void name_keys(struct check *check)
{
	struct pollfd files[] = { { STDIN_FILENO, POLLIN }, { check->keys, POLLIN } };
	int key;

	while (!files[0].revents && !fflush(stdout) && wait_for_any(files, ARRAY_SIZE(files), -1)) {
		while ((key = keys_next(files[1].fd)) > 0) {
			printf("KD%d ", key);
			if (!(check->pressed & 1U << key))
				note(check, "KD%d", key);
			check->pressed |= 1U << key;
		}
		if (key < 0)
			files[1].fd = -1;
	}
}

enum answer ask(struct check *check, const char *question)
{
	char line[REPLY_SIZE];

	while (!check->stopped) {
		const char *reply;

		printf("%s (y/n) > ", question);
		if (check->keys >= 0)
			name_keys(check);
		reply = read_reply("", "", line);
		check->stopped = !reply || is_word(reply, "q", "quit");
		if (check->stopped || is_word(reply, "s", "skip"))
			break;
		if (is_word(reply, "y", "yes"))
			return YES;
		if (is_word(reply, "n", "no"))
			return NO;
		say("Answer y or n, s to skip this part, or q to stop.");
	}
	return SKIPPED;
}

enum answer judge(struct check *check, const char *format, ...)
{
	enum answer *counted = &check->answers[check->step], answer;
	char question[QUESTION_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(question, sizeof(question), format, args);
	va_end(args);

	answer = ask(check, question);
	if (answer > *counted && !(check->stopped && *counted == NOT_TRIED))
		*counted = answer;
	return answer;
}
