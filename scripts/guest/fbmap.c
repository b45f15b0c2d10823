// SPDX-License-Identifier: GPL-2.0-only
/*
 * fbmap DEVICE STEP...
 *
 * Print what a framebuffer is, and keep it open and mapped through the steps:
 * "=HEX" stores bytes in the mapping, "+HEX" writes them and prints the errno,
 * "?" prints the mapping's first byte, and anything else is a shell command.
 */

#include <err.h>
#include <linux/fb.h>
#include <stdio.h>
#include <sys/mman.h>

#include "guest.h"

int main(int argc, char **argv)
{
	int file = argc > 1 ? open(argv[1], O_RDWR) : -1;
	struct fb_fix_screeninfo fix;
	struct fb_var_screeninfo var;
	char *map;

	if (file < 0 || ioctl(file, FBIOGET_FSCREENINFO, &fix) ||
	    ioctl(file, FBIOGET_VSCREENINFO, &var))
		err(1, "open");

	map = mmap(NULL, fix.smem_len, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
	if (map == MAP_FAILED)
		err(1, "mmap");

	printf("%s %ux%ux%u %u\n", fix.id, var.xres, var.yres, var.bits_per_pixel, fix.line_length);

	for (int i = 2; i < argc; i++) {
		char *data = argv[i] + 1;

		if (argv[i][0] == '=')
			memcpy(map, data, unhex(data));
		else if (argv[i][0] == '+')
			printf("%d\n", pwrite(file, data, unhex(data), 0) < 0 ? errno : 0);
		else if (argv[i][0] == '?')
			printf("%02x\n", map[0]);
		else if (system(argv[i])) /* NOLINT(cert-env33-c): running it is the point */
			errx(1, "'%s' failed", argv[i]);
	}

	return 0;
}
