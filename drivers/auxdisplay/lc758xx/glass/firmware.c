// SPDX-License-Identifier: GPL-2.0-only
/* Reading the lines of a glass from firmware */

#include <linux/bitmap.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/property.h>
#include <linux/slab.h>

#include "firmware-property.h"
#include "glass/firmware.h"
#include "glass/paint.h"

#define LC758XX_MAX_DIGITS	128
#define LC758XX_MAX_HEIGHT	64
#define LC758XX_MAX_CELL_WIDTH	8

typedef int lc758xx_child_reader(const struct lc758xx_parser *parser,
				 const struct fwnode_handle *node, unsigned int index,
				 struct lc758xx_glass *glass);

static unsigned int lc758xx_last_pin(const struct lc758xx_parser *parser)
{
	return min(parser->config->end_pin, parser->duty->pins);
}

static void lc758xx_describe(const struct lc758xx_parser *parser, u8 pin)
{
	if (pin < LC758XX_MAX_PINS && pin >= parser->config->end_described)
		parser->config->end_described = pin + 1;
}

/*
 * Read a list of segment numbers; with @gaps, 0 is one that the glass lacks.
 * Returns their count. The caller frees @places, even on error.
 */
int lc758xx_read_places(const struct lc758xx_parser *parser, const struct fwnode_handle *node,
			const char *name, unsigned int max_count, bool gaps, u16 **places)
{
	u32 *numbers __free(kfree) = NULL;
	const struct lc758xx_chip *chip = parser->config->chip;
	unsigned int per_pin = lc758xx_segments_per_pin(chip, parser->duty);
	unsigned int first = parser->config->first_pin * per_pin + 1;
	unsigned int last = lc758xx_last_pin(parser) * per_pin;
	int count;

	count = lc758xx_read_list(parser->dev, node, name, max_count, &numbers);
	if (count < 0)
		return count;

	*places = kcalloc(count, sizeof(**places), GFP_KERNEL);
	if (!*places)
		return -ENOMEM;

	for (unsigned int i = 0; i < count; i++) {
		u32 number = numbers[i];

		if (!number && gaps)
			(*places)[i] = LC758XX_NOWHERE;
		else if (number >= first && number <= last)
			(*places)[i] = lc758xx_place(chip, parser->duty, number);
		else
			return lc758xx_refuse(parser->dev, node, name, "%u is not in %u-%u%s",
					      number, first, last, number && number < first ?
					      ": its pin is a port" : "");

		if (number && !lc758xx_on_glass(parser->config, (*places)[i]))
			return lc758xx_refuse(parser->dev, node, name,
					      "%u is not one of anodes 1-%u: its pin is a grid",
					      number, parser->config->end_com);

		lc758xx_describe(parser, (*places)[i] / LC758XX_MAX_COMS);
	}

	return count;
}

static unsigned int lc758xx_count_children(const struct fwnode_handle *node, const char *name)
{
	struct fwnode_handle *child;
	unsigned int count = 0;

	fwnode_for_each_available_child_node(node, child)
		count += fwnode_name_eq(child, name);

	return count;
}

/* Read the @count children called @name, which must be numbered from 0 with no gap. */
static int lc758xx_read_children(const struct lc758xx_parser *parser,
				 const struct fwnode_handle *node, const char *name,
				 unsigned int count, lc758xx_child_reader *read,
				 struct lc758xx_glass *glass)
{
	struct fwnode_handle *child __free(fwnode_handle) = NULL;
	DECLARE_BITMAP(seen, LC758XX_MAX_DIGITS) = { };

	fwnode_for_each_available_child_node(node, child) {
		u32 index = U32_MAX;
		int ret;

		if (!fwnode_name_eq(child, name))
			continue;

		ret = lc758xx_read_range(parser->dev, child, "reg", 0, count - 1, &index);
		if (ret)
			return ret;
		if (index == U32_MAX)
			return lc758xx_refuse(parser->dev, child, "reg",
					      "is missing, and must be in 0-%u", count - 1);
		if (__test_and_set_bit(index, seen))
			return lc758xx_refuse(parser->dev, child, "reg",
					      "%u is repeated, but each of 0-%u must come once",
					      index, count - 1);

		ret = read(parser, child, index, glass);
		if (ret)
			return ret;
	}

	return 0;
}

static int lc758xx_read_mark(const struct lc758xx_parser *parser, const struct fwnode_handle *node,
			     const char *name, u16 *mark)
{
	u16 *places __free(kfree) = NULL;
	int ret;

	*mark = LC758XX_NOWHERE;
	if (!fwnode_property_present(node, name))
		return 0;

	ret = lc758xx_read_places(parser, node, name, 1, true, &places);
	if (ret < 0)
		return ret;

	*mark = places[0];

	return 0;
}

static int lc758xx_read_pieces(const struct lc758xx_parser *parser,
			       const struct fwnode_handle *node, struct lc758xx_digit *digit)
{
	u16 *places __free(kfree) = NULL;
	int count;

	if (!fwnode_property_present(node, "onnn,pieces"))
		return 0;

	count = lc758xx_read_places(parser, node, "onnn,pieces", 2 * LC758XX_STROKES, false,
				    &places);
	if (count < 0)
		return count;
	if (count % 2)
		return lc758xx_refuse(parser->dev, node, "onnn,pieces", "has %d numbers, not pairs",
				      count);

	for (unsigned int i = 0; i < count; i += 2) {
		bool found = false;

		for (unsigned int stroke = 0; stroke < LC758XX_STROKES; stroke++)
			found |= digit->strokes[stroke] == places[i];
		if (!found)
			return lc758xx_refuse(parser->dev, node, "onnn,pieces",
					      "pair %u must start with a number of segments",
					      i / 2 + 1);
	}

	digit->num_pieces = count / 2;
	digit->pieces = devm_kmemdup(parser->dev, places, count * sizeof(*places), GFP_KERNEL);

	return digit->pieces ? 0 : -ENOMEM;
}

static int lc758xx_read_digit(const struct lc758xx_parser *parser, const struct fwnode_handle *node,
			      unsigned int index, struct lc758xx_glass *glass)
{
	u16 *places __free(kfree) = NULL;
	struct lc758xx_digit *digit = &glass->digits[index];
	int count = fwnode_property_count_u32(node, "segments");
	int ret;

	if (count != 7 && count != 14 && count != 16)
		return lc758xx_refuse(parser->dev, node, "segments",
				      "has %d numbers, not 7, 14 or 16", max(count, 0));

	count = lc758xx_read_places(parser, node, "segments", count, true, &places);
	if (count < 0)
		return count;

	for (unsigned int i = 0; i < LC758XX_STROKES; i++) {
		int entry = lc758xx_stroke_entry(i, count);

		digit->strokes[i] = entry < 0 ? LC758XX_NOWHERE : places[entry];
	}

	digit->large = count > 7;
	glass->large |= digit->large;

	ret = lc758xx_read_pieces(parser, node, digit);
	if (ret)
		return ret;

	ret = lc758xx_read_mark(parser, node, "onnn,centre", &digit->centre);
	if (ret)
		return ret;

	ret = lc758xx_read_mark(parser, node, "onnn,point", &digit->point);
	if (ret)
		return ret;

	return lc758xx_read_mark(parser, node, "onnn,colon", &digit->colon);
}

static int lc758xx_read_digits(const struct lc758xx_parser *parser,
			       const struct fwnode_handle *node, unsigned int count,
			       struct lc758xx_glass *glass)
{
	if (count > LC758XX_MAX_DIGITS)
		return lc758xx_refuse(parser->dev, node, "digit", "has %u nodes, not 1-%u", count,
				      LC758XX_MAX_DIGITS);

	glass->kind = LC758XX_DIGITS;
	glass->length = count;
	glass->digits = devm_kcalloc(parser->dev, count, sizeof(*glass->digits), GFP_KERNEL);
	if (!glass->digits)
		return -ENOMEM;

	return lc758xx_read_children(parser, node, "digit", count, lc758xx_read_digit, glass);
}

/* Expand <first last> pairs of numbers in @min-@max into a list from 0. Returns its length. */
static int lc758xx_read_runs(struct device *dev, const struct fwnode_handle *node,
			     const char *name, u32 min, u32 max, u8 **list)
{
	u32 *ends __free(kfree) = NULL;
	DECLARE_BITMAP(seen, LC758XX_MAX_PINS + 1) = { };
	int count, length = 0;

	count = lc758xx_read_list(dev, node, name, 2 * max, &ends);
	if (count < 0)
		return count;
	if (count % 2)
		return lc758xx_refuse(dev, node, name, "has %d numbers, not <first last> pairs",
				      count);

	for (unsigned int i = 0; i < count; i++)
		if (ends[i] < min || ends[i] > max)
			return lc758xx_refuse(dev, node, name, "%u is not in %u-%u", ends[i], min,
					      max);

	*list = devm_kzalloc(dev, max, GFP_KERNEL);
	if (!*list)
		return -ENOMEM;

	for (unsigned int i = 0; i < count; i += 2) {
		int step = ends[i] <= ends[i + 1] ? 1 : -1;

		for (u32 n = ends[i]; n != ends[i + 1] + step; n += step) {
			if (__test_and_set_bit(n, seen))
				return lc758xx_refuse(dev, node, name,
						      "%u is repeated, but may come only once", n);
			(*list)[length++] = n - 1;
		}
	}

	return length;
}

static int lc758xx_read_grid(const struct lc758xx_parser *parser, const struct fwnode_handle *node,
			     struct lc758xx_glass *glass)
{
	int width, height;

	width = lc758xx_read_runs(parser->dev, node, "onnn,columns", parser->config->first_pin + 1,
				  lc758xx_last_pin(parser), &glass->columns);
	if (width < 0)
		return width;

	height = lc758xx_read_runs(parser->dev, node, "onnn,rows", 1, parser->duty->coms,
				   &glass->rows);
	if (height < 0)
		return height;

	glass->width = width;
	glass->height = height;
	while (width--)
		lc758xx_describe(parser, glass->columns[width]);

	return 0;
}

static int lc758xx_read_pixels(const struct lc758xx_parser *parser,
			       const struct fwnode_handle *node, struct lc758xx_glass *glass)
{
	u16 *places __free(kfree) = NULL;
	u32 width = 0;
	int ret, count;

	ret = lc758xx_read_range(parser->dev, node, "onnn,width", 1, U8_MAX, &width);
	if (ret)
		return ret;
	if (!width)
		return lc758xx_refuse(parser->dev, node, "onnn,width",
				      "is missing, and must be in 1-%u", U8_MAX);

	count = lc758xx_read_places(parser, node, "onnn,pixels", width * LC758XX_MAX_HEIGHT, true,
				    &places);
	if (count < 0)
		return count;
	if (count % width)
		return lc758xx_refuse(parser->dev, node, "onnn,pixels",
				      "has %d numbers, not whole rows of %u", count, width);

	glass->width = width;
	glass->height = count / width;
	glass->pixels = devm_kmemdup(parser->dev, places, count * sizeof(*places), GFP_KERNEL);

	return glass->pixels ? 0 : -ENOMEM;
}

static int lc758xx_read_line(const struct lc758xx_parser *parser, const struct fwnode_handle *node,
			     unsigned int index, struct lc758xx_glass *lines)
{
	unsigned int digits = lc758xx_count_children(node, "digit");
	bool pixels = fwnode_property_present(node, "onnn,pixels") ||
		      fwnode_property_present(node, "onnn,width");
	bool grid = fwnode_property_present(node, "onnn,columns") ||
		    fwnode_property_present(node, "onnn,rows");
	struct lc758xx_glass *glass = &lines[index];
	u32 cell_width = 0;
	int ret;

	if (!!digits + pixels + grid != 1)
		return lc758xx_refuse(parser->dev, node, "digit, onnn,columns, onnn,pixels",
				      "has %u of these, not one", !!digits + pixels + grid);

	ret = lc758xx_read_range(parser->dev, node, "onnn,cell-width", LC758XX_SHAPE_WIDTH,
				 LC758XX_MAX_CELL_WIDTH, &cell_width);
	if (ret)
		return ret;

	glass->cell_width = cell_width;
	glass->framebuffer = fwnode_property_present(node, "onnn,framebuffer");

	if (digits && (cell_width || glass->framebuffer))
		return lc758xx_refuse(parser->dev, node,
				      cell_width ? "onnn,cell-width" : "onnn,framebuffer",
				      "is for a dot matrix, not for digits");
	if (digits)
		return lc758xx_read_digits(parser, node, digits, glass);

	ret = (grid ? lc758xx_read_grid : lc758xx_read_pixels)(parser, node, glass);
	if (ret)
		return ret;

	/* The last character needs no blank column after it. */
	glass->kind = LC758XX_MATRIX;
	glass->length = max(1 + (glass->width - LC758XX_SHAPE_WIDTH) /
				(glass->cell_width ?: LC758XX_SHAPE_WIDTH + 1), 1);

	return 0;
}

/* Returns the number of lines. */
int lc758xx_read_glass(const struct lc758xx_parser *parser,
		       struct lc758xx_glass glass[LC758XX_MAX_LINES])
{
	const struct lc758xx_config *config = parser->config;
	const struct fwnode_handle *node = dev_fwnode(parser->dev);
	bool implied = config->chip->flags & LC758XX_CHARACTERS;
	unsigned int count = lc758xx_count_children(node, "line");
	unsigned int most = implied ? 0 : LC758XX_MAX_LINES;

	if (count > most)
		return lc758xx_refuse(parser->dev, node, "line", "has %u nodes, not %u at most",
				      count, most);

	if (!implied)
		return lc758xx_read_children(parser, node, "line", count, lc758xx_read_line,
					     glass) ?: count;

	/* A glass of no stated length has every digit, even one that its first duty cuts short. */
	glass[0] = (struct lc758xx_glass){
		.kind = LC758XX_CELLS,
		.length = fwnode_property_present(node, "onnn,digits") ?
			  config->digits : lc758xx_driven_digits(config),
		.framebuffer = fwnode_property_present(node, "onnn,framebuffer"),
		.width = config->digits * LC758XX_SHAPE_WIDTH,
		.height = parser->duty->coms - 1,
		.cell_width = config->font_width,
	};

	return 1;
}
