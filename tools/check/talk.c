// SPDX-License-Identifier: GPL-2.0-only
/* Asking, and reading replies */

#include <unistd.h>

#include "base/waiting.h"
#include "keys.h"
#include "talk.h"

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
	unsigned int shown = display_digest(&check->display);
	char line[REPLY_SIZE];

	while (!check->stopped) {
		const char *reply;

		printf("%s (y/n) > ", question);
		if (check->keys >= 0)
			name_keys(check);
		reply = read_reply("", "", line);
		check->stopped = !reply || matches(reply, "q|quit");
		if (!check->stopped && !display_is_as(&check->display, shown))
			check->stopped = check->failed = true;
		if (check->stopped || matches(reply, "s|skip"))
			break;
		if (matches(reply, "y|yes"))
			return YES;
		if (matches(reply, "n|no"))
			return NO;
		print_wrapped("Answer y or n, s to skip this part, or q to stop.");
	}
	return SKIPPED;
}

enum answer judge(struct check *check, const char *question)
{
	enum answer *counted = &check->answers[check->step], answer = ask(check, question);

	if (answer > *counted && !(check->stopped && *counted == NOT_TRIED))
		*counted = answer;
	return answer;
}
