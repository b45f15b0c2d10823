// SPDX-License-Identifier: GPL-2.0-only
/* Replacing a file, so that it is whole at every moment */

#include <errno.h>
#include <libgen.h>
#include <linux/magic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/vfs.h>
#include <unistd.h>

#include "replace.h"

bool read_all(FILE *file, struct text *text)
{
	FILE *out = text_open(text);
	int byte;

	while (file && (byte = getc(file)) != EOF)
		putc(byte, out);
	text_close(text);
	return file && !ferror(file);
}

bool read_file(const char *name, struct text *text)
{
	AUTO_FILE FILE *file = fopen(name, "re");

	return read_all(file, text);
}

bool file_is(const char *name, const struct text *text)
{
	AUTO_FREE struct text old = { 0 };

	return read_file(name, &old) && old.size == text->size &&
	       !memcmp(old.bytes, text->bytes, old.size);
}

static bool put_in_place(const char *name, const struct text *text, mode_t mode, bool lasting)
{
	char *fresh = FORMATTED("%s.XXXXXX", name);
	struct statfs system;
	AUTO_CLOSE int file = -1;

	if (!statfs(dirname(FORMATTED("%s", name)), &system) && system.f_type == SYSFS_MAGIC)
		return complain("cannot write %s: nobody can make a file in /sys. Change to "
				"another directory, such as /tmp", name);
	file = mkstemp(fresh);
	if (file < 0)
		return complain("cannot write %s: %m%s", name,
				errno == EACCES && geteuid() ? "; try sudo" : "");
	/* FAT may refuse. */
	fchmod(file, mode);
	errno = ENOSPC;
	if (write(file, text->bytes, text->size) == (ssize_t)text->size &&
	    !(lasting && fsync(file)) && !rename(fresh, name) && !(lasting && fsync(file)))
		return true;
	complain("cannot write %s: %m", name);
	unlink(fresh);
	return false;
}

static bool keep_copy(const char *name, mode_t mode)
{
	AUTO_FREE struct text old = { 0 };

	if (!read_file(name, &old))
		return complain("cannot read %s: %m", name);
	if (!put_in_place(FORMATTED("%s~", name), &old, mode, true))
		return false;
	printf("The earlier %s is now %s~.\n", name, name);
	return true;
}

bool replace_file(const char *name, const struct text *text, bool keep)
{
	mode_t mask = umask(0);
	struct stat status;

	umask(mask);
	if (stat(name, &status))
		return put_in_place(name, text, 0666 & ~mask, keep);
	if (!S_ISREG(status.st_mode))
		return complain("cannot write %s: it is not a plain file", name);
	if (keep && file_is(name, text))
		return true;
	return (!keep || keep_copy(name, status.st_mode & 0777)) &&
	       put_in_place(name, text, status.st_mode & 0777, keep);
}
