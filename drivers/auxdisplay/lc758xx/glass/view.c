// SPDX-License-Identifier: GPL-2.0-only
/* Which part of a text is on the line, and what comes next */

#include <kunit/visibility.h>
#include <linux/export.h>
#include <linux/math64.h>
#include <linux/minmax.h>

#include "glass/paint.h"
#include "glass/view.h"

/* Steps for which a row stands still, at its end or at its start. */
#define LC758XX_HOLD		4
/* A character, its point and its colon */
#define LC758XX_MOST_ON_A_DIGIT	3

/* The LC75810 gives up its last pins, and gains rows, with a higher duty. */
static unsigned int lc758xx_length(const struct lc758xx_glass *glass,
				   const struct lc758xx_duty *duty)
{
	if (glass->kind == LC758XX_CELLS)
		return min(glass->length, duty->pins / glass->cell_width);

	return glass->length;
}

static unsigned int lc758xx_row_pitch(const struct lc758xx_glass *glass,
				      const struct lc758xx_duty *duty)
{
	return glass->kind == LC758XX_CELLS ? duty->coms : glass->height + 1;
}

/* Move @at past what the line shows at @index. Returns whether a point or colon went astray. */
static bool lc758xx_view_skip(const struct lc758xx_view *view, unsigned int index,
			      struct lc758xx_cursor *at)
{
	if (view->glass.kind == LC758XX_DIGITS)
		return lc758xx_digit_fill(view, index, at, NULL);

	lc758xx_view_next(view, at);

	return false;
}

/* The opposite, for the line's first place. Before the start of a loop comes its gap. */
static void lc758xx_view_back(const struct lc758xx_view *view, struct lc758xx_cursor *at)
{
	unsigned int from = at->index ?: view->text.count + LC758XX_GAP;
	unsigned int back = umin(from - view->row, LC758XX_MOST_ON_A_DIGIT);

	for (; back > 1; back--) {
		struct lc758xx_cursor trial = { .index = from - back };

		lc758xx_view_skip(view, 0, &trial);
		if (trial.index == at->index)
			break;
	}

	at->index = from - back;
}

static u16 lc758xx_row_end(const struct lc758xx_view *view)
{
	u16 index = view->row;

	while (!lc758xx_row_ends(&view->text, index))
		index++;

	return index;
}

static bool lc758xx_is_reverse(const struct lc758xx_view *view)
{
	return view->options[LC758XX_DIRECTION] == LC758XX_REVERSE;
}

/* How the rest of a row lies on the line. @spare is -1 if it does not fit. */
struct lc758xx_fit {
	int spare;
	bool astray;
};

static struct lc758xx_fit lc758xx_try(const struct lc758xx_view *view,
				      const struct lc758xx_duty *duty, struct lc758xx_cursor at)
{
	struct lc758xx_fit fit = { .spare = lc758xx_length(&view->glass, duty) };

	for (unsigned int i = 0; fit.spare >= 0; i++) {
		if (!at.padding && lc758xx_row_ends(&view->text, at.index))
			break;
		if (fit.spare--)
			fit.astray |= lc758xx_view_skip(view, i, &at);
	}

	return fit;
}

/* A row that is too long with every mark in its place is too long anywhere. */
static bool lc758xx_place_on_marks(const struct lc758xx_view *view,
				   const struct lc758xx_duty *duty, struct lc758xx_cursor *at)
{
	struct lc758xx_fit fit;

	at->dark_colons = true;
	while ((fit = lc758xx_try(view, duty, *at)).astray)
		at->padding++;
	if (fit.spare >= 0)
		return true;

	at->padding = 0;
	at->dark_colons = lc758xx_try(view, duty, *at).spare >= 0;

	return at->dark_colons;
}

/* Set @at to the row that begins at the index @row. Returns whether it fits. */
static bool lc758xx_place_row(const struct lc758xx_view *view, const struct lc758xx_duty *duty,
			      u16 row, struct lc758xx_cursor *at)
{
	bool center = view->options[LC758XX_ALIGN] == LC758XX_CENTER;

	*at = (struct lc758xx_cursor){ .index = row };

	if (view->options[LC758XX_ALIGN] == LC758XX_MARKS)
		return lc758xx_place_on_marks(view, duty, at);
	if (lc758xx_try(view, duty, *at).spare < 0)
		return false;
	if (view->options[LC758XX_ALIGN] == LC758XX_LEFT)
		return true;

	/* How many digits a row takes depends on where it stands, so each place is tried. */
	at->padding = lc758xx_length(&view->glass, duty);
	while (lc758xx_try(view, duty, *at).spare < (center ? at->padding : 0))
		at->padding--;

	return true;
}

/* The last that the line can show of a row that does not fit */
static struct lc758xx_cursor lc758xx_tail(const struct lc758xx_view *view,
					  const struct lc758xx_duty *duty)
{
	struct lc758xx_cursor at, before = { .index = lc758xx_row_end(view) };

	do {
		at = before;
		lc758xx_view_back(view, &before);
	} while (before.index > view->row && lc758xx_try(view, duty, before).spare >= 0);

	return at;
}

/* After a change of settings: stand on a whole character, and see whether the row still fits. */
void lc758xx_view_settle(struct lc758xx_view *view, const struct lc758xx_duty *duty)
{
	struct lc758xx_cursor start;
	bool fitted = view->fits;

	view->position.dx = 0;
	view->position.dy = 0;
	view->loops = false;
	view->fits = lc758xx_place_row(view, duty, view->row, &start);
	view->loops = !view->fits && !view->text.has_rows &&
		      view->options[LC758XX_MODE] != LC758XX_ONCE;

	/* A row that moves right and does not come round can only be seen whole from its end. */
	if (lc758xx_is_reverse(view) && !view->fits && !view->loops && !view->rests)
		start = lc758xx_tail(view, duty);

	view->entry = start.index;
	if (fitted || view->fits)
		view->start = start;
}

static void lc758xx_view_enter(struct lc758xx_view *view, const struct lc758xx_duty *duty, u16 row)
{
	view->row = row;
	view->fits = true;
	lc758xx_view_settle(view, duty);
}

void lc758xx_view_rewind(struct lc758xx_view *view, const struct lc758xx_duty *duty)
{
	view->rests = false;
	view->position = (struct lc758xx_position){ };
	lc758xx_view_enter(view, duty, 0);
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_view_rewind);

bool lc758xx_view_is_still(const struct lc758xx_view *view)
{
	return (view->rests && !view->position.dy) || (view->fits && !view->text.has_rows);
}

static bool lc758xx_moves_along(const struct lc758xx_view *view, const struct lc758xx_duty *duty)
{
	if (view->loops || view->fits)
		return view->loops;

	if (lc758xx_is_reverse(view))
		return view->start.index > view->row || view->position.dx;

	return lc758xx_try(view, duty, view->start).spare < 0;
}

static bool lc758xx_by_dots(const struct lc758xx_view *view, bool smooth)
{
	return smooth && view->glass.kind != LC758XX_DIGITS;
}

/* How long the view stays as it is, in the unit of @step. 0 is for ever. */
u64 lc758xx_view_dwell(const struct lc758xx_view *view, const struct lc758xx_duty *duty,
		       bool smooth, u64 step)
{
	bool at_entry = view->start.index == view->entry && !view->position.dx;

	if (lc758xx_view_is_still(view))
		return 0;

	if (view->position.dy)
		return div_u64(step, lc758xx_row_pitch(&view->glass, duty));

	if (!lc758xx_moves_along(view, duty) ||
	    (at_entry && view->options[LC758XX_MODE] != LC758XX_LOOP))
		return LC758XX_HOLD * step;

	return lc758xx_by_dots(view, smooth) ? div_u64(step, lc758xx_pitch(&view->glass)) : step;
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_view_dwell);

static void lc758xx_move_left(struct lc758xx_view *view, bool dots)
{
	struct lc758xx_position *at = &view->position;
	u16 from = view->start.index;

	if (dots && ++at->dx < lc758xx_pitch(&view->glass))
		return;

	at->dx = 0;
	at->column++;
	lc758xx_view_skip(view, 0, &view->start);

	/* The gap's last digit takes a leading point along, which belongs to the pause. */
	if (view->options[LC758XX_MODE] == LC758XX_PAUSE && view->start.index < from)
		view->start = (struct lc758xx_cursor){ };
}

static void lc758xx_move_right(struct lc758xx_view *view, bool dots)
{
	struct lc758xx_position *at = &view->position;

	if (at->dx) {
		at->dx--;
		return;
	}

	at->dx = dots ? lc758xx_pitch(&view->glass) - 1 : 0;
	at->column--;
	lc758xx_view_back(view, &view->start);
}

/* The upper row is the present one, so a roll upward ends with the change and one down begins. */
static void lc758xx_move_on(struct lc758xx_view *view, const struct lc758xx_duty *duty, bool dots)
{
	unsigned int pitch = lc758xx_row_pitch(&view->glass, duty);
	bool rolls = dots && view->text.has_rows;
	u16 end = lc758xx_row_end(view);
	u16 row = end < view->text.count ? end + 1 : 0;

	if (rolls && !lc758xx_is_reverse(view)) {
		if (!view->position.dy)
			lc758xx_place_row(view, duty, row, &view->below);
		if (++view->position.dy < pitch)
			return;
	}

	view->below = view->start;
	view->position.row++;
	view->rests = !row && view->options[LC758XX_MODE] == LC758XX_ONCE;
	lc758xx_view_enter(view, duty, row);

	if (rolls && lc758xx_is_reverse(view))
		view->position.dy = pitch - 1;
}

void lc758xx_view_move(struct lc758xx_view *view, const struct lc758xx_duty *duty, bool smooth)
{
	bool dots = lc758xx_by_dots(view, smooth);

	if (lc758xx_is_reverse(view) && view->position.dy)
		view->position.dy--;
	else if (!lc758xx_moves_along(view, duty))
		lc758xx_move_on(view, duty, dots);
	else if (lc758xx_is_reverse(view))
		lc758xx_move_right(view, dots);
	else
		lc758xx_move_left(view, dots);
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_view_move);

void lc758xx_view_paint(const struct lc758xx_view *view, struct lc758xx_state *state)
{
	switch (view->glass.kind) {
	case LC758XX_DIGITS:
		return lc758xx_paint_digits(view, state);
	case LC758XX_MATRIX:
		return lc758xx_paint_matrix(view, state);
	case LC758XX_CELLS:
		return lc758xx_paint_cells(view, state);
	}
}
EXPORT_SYMBOL_IF_KUNIT(lc758xx_view_paint);
