// SPDX-License-Identifier: GPL-2.0-only
/* lc758xx decode: the command line */

#include <string.h>
#include <unistd.h>

#include "decode.h"
#include "display/named.h"

enum status decode_file(const struct options *options, FILE *file)
{
	AUTO_FREE struct reader *reader = reader_new(file, options->operand);
	AUTO_FREE struct capture *capture = allocate(sizeof(*capture));

	capture->reader = reader;
	capture->options = options;
	capture->channels = (struct channels) { options->channels, .of = { -1, -1, -1, -1, -1 } };
	return options->chip ? trace(capture) : identify(capture);
}

static struct options given;
static const char *chip_name, *rate_text, *glass_name;

static enum status run_decode(const char *name)
{
	AUTO_GLASS struct glass *glass = NULL;
	AUTO_FILE FILE *file = NULL;
	char names[256] = "";
	enum status status;

	for (int i = 0; i < chip_spec_count; i++)
		APPEND(names, " ", "%s", chip_specs[i].name);
	given.chip = chip_name ? spec_find(chip_name) : NULL;
	if (chip_name && !given.chip)
		return FAIL(STATUS_USAGE, "--chip %s is not one of %s", chip_name, names);
	given.rate = rate_text ? parse_rate(rate_text) : 0;
	if (rate_text && given.rate <= 0)
		return FAIL(STATUS_USAGE, "--rate %s is not a rate like 24MHz", rate_text);
	if (glass_name) {
		given.glass = glass = glass_open(glass_name, given.chip);
		if (!glass)
			return access(glass_name, R_OK) ? STATUS_USAGE : STATUS_BAD_INPUT;
		given.chip = glass->spec;
	}

	file = strcmp(name, "-") ? fopen(name, "re") : stdin;
	if (!file)
		return FAIL(STATUS_FAILED, "%s: %m", name);
	given.operand = name;
	status = decode_file(&given, file);
	return ferror(file) ? STATUS_FAILED : status;
}

const struct command decode_command = {
	"decode", "decode [OPTION]... FILE", "Read a logic analyser's capture, in VCD, CSV or .sr",
	"  --chip CHIP    decode for this chip; without it, say which chips fit\n"
	"  --glass GLASS  draw each picture, on a faceplate of this name or a glass.map\n"
	"  --ce NAME, --cl NAME, --di NAME, --do NAME, --inh NAME\n"
	"                 a channel's name or number, if decode cannot tell it\n"
	"  --rate RATE    the sample rate, such as 24MHz, if the file does not give it\n"
	"  --changes      print only frames that change something or breach a rule\n"
	"A FILE of - is standard input.\n",
	{ { "ce", required_argument, &given.channels[CE] },
	  { "cl", required_argument, &given.channels[CL] },
	  { "di", required_argument, &given.channels[DI] },
	  { "do", required_argument, &given.channels[DO] },
	  { "inh", required_argument, &given.channels[INH] },
	  { "changes", no_argument, &given.changes },
	  { "chip", required_argument, &chip_name },
	  { "glass", required_argument, &glass_name },
	  { "rate", required_argument, &rate_text } },
	1, 1, run_decode,
};
