// SPDX-License-Identifier: GPL-2.0-only
/* The one place that knows how text files are encoded */

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "progress.h"
#include "reader.h"
#include "utf8.h"

#define END_OF_DOS_FILE	0x1a

struct reader *reader_new(FILE *file, const char *name)
{
	struct reader *reader = allocate(sizeof(*reader));

	reader->file = file;
	reader->name = name;
	return reader;
}

bool reader_error(struct reader *reader, const char *text)
{
	progress_hide();
	if (reader->may_be_cut && reader->unended) {
		complain("%s: line %lld is cut off, and is left out", reader->name, reader->number);
		return false;
	}
	if (!reader->failed)
		complain("%s: line %lld: %s", reader->name, reader->number, text);
	reader->failed = true;
	return false;
}

/* Without a byte-order mark, the zeros of the first two characters tell UTF-16. NULL for UTF-8. */
static const char *detect(const char *bytes, size_t size)
{
	bool big_endian = !bytes[0] || bytes[0] == '\xfe';

	if (size >= 4 && (!memcmp(bytes, "\xff\xfe\0\0", 4) || !memcmp(bytes, "\0\0\xfe\xff", 4)))
		return big_endian ? "UTF-32BE" : "UTF-32LE";
	if (!memcmp(bytes, "\xff\xfe", 2) || !memcmp(bytes, "\xfe\xff", 2) ||
	    (size >= 4 && !bytes[0] != !bytes[1] && !bytes[0] == !bytes[2]))
		return big_endian ? "UTF-16BE" : "UTF-16LE";
	return NULL;
}

size_t reader_peek(struct reader *reader)
{
	size_t size = ferror(reader->file) ? 0 : fread(reader->bytes + reader->held, 1,
						       BLOCK_SIZE - reader->held, reader->file);

	reader->held += size;
	reader->total += (long long)size;
	progress_show(reader->file, reader->total);
	return reader->held;
}

/* Half a character stays held. A bad one is reported when the text before it has been read. */
static void convert(struct reader *reader)
{
	iconv_t converter = iconv_open("UTF-8", reader->encoding);
	size_t room = sizeof(reader->text);
	char *in = reader->bytes;

	if ((intptr_t)converter == -1) {
		reader_fail(reader, "the C library cannot convert %s", reader->encoding);
		return;
	}
	if (iconv(converter, &in, &reader->held, &reader->end, &room) == (size_t)-1 &&
	    errno == EILSEQ && reader->end == reader->text)
		reader_fail(reader, "the file began as %s, and this is not", reader->encoding);
	iconv_close(converter);
	memmove(reader->bytes, in, reader->held);
}

static bool fill(struct reader *reader)
{
	size_t size = reader_peek(reader);

	if (ferror(reader->file))
		return reader_fail(reader, "%m");
	if (!reader->at && !memcmp(reader->bytes, "PK\3\4", 4))
		return reader_fail(reader,
				   "this is a zip archive; unpack it, or export it as text");
	if (!reader->at)
		reader->encoding = detect(reader->bytes, size);
	reader->at = reader->end = reader->text;
	if (reader->encoding) {
		convert(reader);
	} else {
		reader->end = mempcpy(reader->text, reader->bytes, size);
		reader->held = 0;
	}
	return reader->at < reader->end;
}

/* -1 at the end */
static int next_byte(struct reader *reader)
{
	return reader->at != reader->end || fill(reader) ? (unsigned char)*reader->at++ : -1;
}

char *reader_line(struct reader *reader)
{
	size_t length = 0;
	int byte;

	reader->number++;
	byte = reader->failed ? -1 : next_byte(reader);
	if (byte == '\n' && reader->after_cr)
		byte = next_byte(reader);
	if (byte < 0) {
		reader->number -= reader->number > 1;
		return NULL;
	}

	for (; byte >= 0 && byte != '\n' && byte != '\r'; byte = next_byte(reader)) {
		if (!byte || length == LINE_SIZE - 1) {
			reader_fail(reader, byte ? "the line is longer than 64 KiB" :
						   "this is not text: it has a NUL in it");
			return NULL;
		}
		if (byte != END_OF_DOS_FILE)
			reader->line[length++] = (char)byte;
	}
	reader->after_cr = byte == '\r';
	reader->unended = byte < 0;
	reader->line[length] = '\0';
	return reader->failed ? NULL : skip_byte_order_mark(reader->line);
}
