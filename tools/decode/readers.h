/* SPDX-License-Identifier: GPL-2.0-only */
/* The readers of files. Each is false after a message. */
#ifndef DECODE_READERS_H
#define DECODE_READERS_H

#include "capture.h"

/* Any kind of file. The capture's chips have been initialized. */
bool formats_play(struct capture *capture);
/* Each takes the first line of its own that the reader has given. */
bool csv_play(struct capture *capture, char *line);
bool vcd_play(struct capture *capture, char *line);

/* How each program writes a file that is read here */
#define FROM_LOGIC_2	"in Logic 2, choose File > Export Raw Data, and CSV"
#define FROM_LOGIC_1	"in Logic 1, choose Options > Export Data, and CSV"
#define FROM_DSVIEW	"in DSView, choose File > Export, and CSV or VCD"
#define FROM_ANY	FROM_LOGIC_2 "; " FROM_LOGIC_1 "; " FROM_DSVIEW \
			"; in PulseView, choose Save, and give the .sr file"

#endif
