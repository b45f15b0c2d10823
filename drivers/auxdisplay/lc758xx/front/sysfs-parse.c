// SPDX-License-Identifier: GPL-2.0-only
/* Values written to sysfs. Each buffer ends in a NUL, as sysfs guarantees. */

#include <linux/array_size.h>
#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kstrtox.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/string_helpers.h>

#include "chip/state.h"
#include "front/sysfs-parse.h"
#include "glass/text.h"

#define LC758XX_WORD_SIZE	24
#define LC758XX_SHAPE_TEXT_SIZE	128

/* Returns the length of what @buf has between its spaces. */
static int lc758xx_strip(const char **buf, size_t count)
{
	size_t len;

	if (strlen(*buf) != count)
		return -EINVAL;

	lc758xx_text_trim(buf, count);
	*buf = skip_spaces(*buf);
	len = strlen(*buf);
	while (len && isspace((*buf)[len - 1]))
		len--;

	return len;
}

static int lc758xx_copy_lower(char *word, size_t size, const char *buf, size_t count)
{
	int len = lc758xx_strip(&buf, count);

	if (len < 0 || len >= size)
		return -EINVAL;

	strscpy(word, buf, len + 1);
	string_lower(word, word);

	return 0;
}

/* A leading zero does not make a number octal. */
static int lc758xx_number(const char *word, unsigned int max)
{
	unsigned int value;
	int ret;

	ret = kstrtouint(word, str_has_prefix(word, "0x") ? 16 : 10, &value);
	if (ret)
		return ret;

	return value > max ? -ERANGE : value;
}

int lc758xx_parse_number(const char *buf, size_t count, unsigned int max)
{
	char word[LC758XX_WORD_SIZE];

	return lc758xx_copy_lower(word, sizeof(word), buf, count) ?: lc758xx_number(word, max);
}

/* Returns the index of the word. */
int lc758xx_parse_word(const char *buf, size_t count, const char * const *words, size_t n)
{
	char word[LC758XX_WORD_SIZE];

	return lc758xx_copy_lower(word, sizeof(word), buf, count) ?: match_string(words, n, word);
}

/* Not kstrtobool(), which takes "10" and "only" for true. */
int lc758xx_parse_switch(const char *buf, size_t count)
{
	static const char * const words[] = {
		"0", "1", "off", "on", "n", "y", "no", "yes", "false", "true"
	};
	int index = lc758xx_parse_word(buf, count, words, ARRAY_SIZE(words));

	return index < 0 ? index : index % 2;
}

/* A time in which "off" is 0. */
int lc758xx_parse_period(const char *buf, size_t count, unsigned int max)
{
	return lc758xx_parse_switch(buf, count) ? lc758xx_parse_number(buf, count, max) : 0;
}

/* "1/n" or "n", for each n whose bit is set. Returns n. */
int lc758xx_parse_fraction(const char *buf, size_t count, unsigned long denominators)
{
	char word[LC758XX_WORD_SIZE];
	int n;

	n = lc758xx_copy_lower(word, sizeof(word), buf, count) ?:
	    lc758xx_number(word + str_has_prefix(word, "1/"), BITS_PER_LONG - 1);

	return n < 0 || denominators & BIT(n) ? n : -EINVAL;
}

/* "all", "none" or a list of numbers from 1 to @last. @bits has room for 0 to @last. */
static int lc758xx_parse_list(const char *buf, size_t count, unsigned long *bits,
			      unsigned int last)
{
	static const char * const words[] = { "none", "all" };
	int word = lc758xx_parse_word(buf, count, words, ARRAY_SIZE(words));
	int len = lc758xx_strip(&buf, count);
	int ret;

	if (word >= 0) {
		bitmap_zero(bits, last + 1);
		bitmap_set(bits, 1, word ? last : 0);
		return 0;
	}

	/* The kernel's parser would stop at a newline, and has more syntax than we want. */
	if (len < 0 || strspn(buf, "0123456789-, \t") < len)
		return -EINVAL;

	ret = bitmap_parselist(buf, bits, last + 1);
	if (ret == -EOVERFLOW || (!ret && test_bit(0, bits)))
		return -ERANGE;

	return ret;
}

/* "LIT in PART", two such lists. Returns 1 for that, and 0 for LIT alone. */
int lc758xx_parse_segments(const char *buf, size_t count, unsigned long *lit, unsigned long *part,
			   unsigned int last)
{
	/* No list has an i in it. */
	const char *in = strpbrk(buf, "iI");
	int ret;

	if (!in)
		return lc758xx_parse_list(buf, count, lit, last);
	if ((in > buf && !isspace(in[-1])) || tolower(in[1]) != 'n' || !isspace(in[2]))
		return -EINVAL;

	char *first __free(kfree) = kmemdup_nul(buf, in - buf, GFP_KERNEL);

	if (!first)
		return -ENOMEM;

	ret = lc758xx_parse_list(first, in - buf, lit, last);
	if (ret)
		return ret;

	ret = lc758xx_parse_list(in + 2, buf + count - (in + 2), part, last);
	if (ret)
		return ret;

	/* Of a part, "all" is all of that part. */
	if (strpbrk(first, "aA"))
		bitmap_copy(lit, part, last + 1);

	return bitmap_subset(lit, part, last + 1) ? 1 : -EINVAL;
}

int lc758xx_parse_shape(const char *buf, size_t count, u64 *shape)
{
	char text[LC758XX_SHAPE_TEXT_SIZE], *rest = text;
	u8 rows[LC758XX_SHAPE_HEIGHT];
	unsigned int height = 0;
	const char *word;
	int ret;

	ret = lc758xx_copy_lower(text, sizeof(text), buf, count);
	if (ret)
		return ret;

	while ((word = strsep(&rest, ", \t\r\n"))) {
		if (!*word)
			continue;
		if (height == ARRAY_SIZE(rows))
			return -EINVAL;

		ret = kstrtou8(word, 16, &rows[height]);
		if (ret)
			return ret;
		if (rows[height++] >= BIT(LC758XX_SHAPE_WIDTH))
			return -ERANGE;
	}

	*shape = lc758xx_shape_from_rows(rows, height);

	return 0;
}
