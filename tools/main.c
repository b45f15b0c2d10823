// SPDX-License-Identifier: GPL-2.0-only
/* The command line */

#include <stdlib.h>
#include <string.h>

#include "base/command.h"

extern const struct command list_command, show_command, clock_command, feed_command;
extern const struct command player_command, say_command;
extern const struct command check_command, map_command, decode_command;

static const struct command *const commands[] = {
	&list_command, &show_command, &clock_command, &feed_command, &player_command, &say_command,
	&check_command, &map_command, &decode_command,
};

static enum status help(const struct command *command)
{
	if (command) {
		printf("Usage: lc758xx %s\n%s.\n\n%s", command->usage, command->summary,
		       command->help);
		return STATUS_OK;
	}
	puts("Usage: lc758xx COMMAND [OPTION]...\n"
	     "Work with displays on the LC758xx LCD controllers.\n");
	for (int i = 0; i < ARRAY_SIZE(commands); i++)
		printf("  %-28s %s\n", commands[i]->usage, commands[i]->summary);
	puts("\n'lc758xx COMMAND --help' lists a command's options, and --version gives the\n"
	     "version.\n\n"
	     "Exit status: 0 done, 1 failed or no display, 2 wrong usage, 3 a file is not\n"
	     "understood, 4 a capture breaks a rule or fits no chip, or a check looked wrong,\n"
	     "5 a map or a check is unfinished.");
	return STATUS_OK;
}

static enum status version(void)
{
	puts("lc758xx " LC758XX_VERSION);
	return STATUS_OK;
}

static enum status misused(const struct command *command)
{
	return FAIL(STATUS_USAGE, "usage: lc758xx %s; see --help", command->usage);
}

static const char **place_for(const struct flag *flag)
{
	struct values *values = flag->values;

	if (!values)
		return flag->value;
	values->items = need(reallocarray(values->items, values->count + 1, sizeof(char *)));
	return &values->items[values->count++];
}

static enum status run(const struct command *command, int argc, char **argv)
{
	struct option options[MAX_FLAGS + 3] = {
		{ "help", no_argument, NULL, 'h' }, { "version", no_argument, NULL, 'V' },
	};
	const struct flag *flags = command->flags;
	int option, index = 0;

	for (int i = 0; i < MAX_FLAGS && flags[i].name; i++)
		options[i + 2] = (struct option) { flags[i].name, flags[i].argument };

	while ((option = getopt_long(argc, argv, ":h", options, &index)) != -1) {
		if (option == 'h')
			return help(command);
		if (option == 'V')
			return version();
		if (option == ':')
			complain("%s needs a value", argv[optind - 1]);
		else if (option && optopt)
			complain("%s has no -%c", command->name, optopt);
		else if (option)
			complain("%s has no %s", command->name, argv[optind - 1]);
		if (option)
			return misused(command);
		*place_for(&flags[index - 2]) = optarg ? optarg : "";
	}
	if (argc - optind < command->min_operands || argc - optind > command->max_operands)
		return misused(command);
	if (command->first_operand)
		*command->first_operand = argv[optind++];
	return command->run(argv[optind]);
}

static enum status dispatch(int argc, char **argv)
{
	const char *name = argc > 1 ? argv[1] : "";
	char names[128] = "";

	if (!strcmp(name, "--help") || !strcmp(name, "-h") || !strcmp(name, "help"))
		return help(NULL);
	if (!strcmp(name, "--version"))
		return version();
	for (int i = 0; i < ARRAY_SIZE(commands); i++) {
		if (!strcmp(name, commands[i]->name))
			return run(commands[i], argc - 1, argv + 1);
		APPEND(names, i < ARRAY_SIZE(commands) - 1 ? ", " : " or ", "%s",
		       commands[i]->name);
	}
	return FAIL(STATUS_USAGE, "the command must be %s; see --help", names);
}

int main(int argc, char **argv)
{
	enum status status = dispatch(argc, argv);

	if (fflush(stdout) || ferror(stdout))
		return FAIL(STATUS_FAILED, "cannot write the output");
	return status;
}
