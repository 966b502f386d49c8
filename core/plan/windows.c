// SPDX-License-Identifier: GPL-2.0-only
/*
 * The cheapest windows and addressing mode that cover the stale bytes.
 *
 * Page mode covers them with runs of columns, and vertical mode with runs of
 * pages. Horizontal mode has one window around them all, or windows found by
 * cutting the RAM into bands of pages. Each candidate is costed exactly, from
 * the state that the chip's pointer is in.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "core/plan/plan.h"

/* A band seldom makes up for costing this many windows more than its pages apart. */
#define HOPELESS_WINDOWS	3

/* The address bytes for a range of columns or pages, and for a page and a column. */
#define RANGE_BYTES		3
#define POSITION_BYTES		3

static struct ssd1306_span span_union(struct ssd1306_span a, struct ssd1306_span b)
{
	return (struct ssd1306_span){ min(a.first, b.first), max(a.last, b.last) };
}

static bool span_contains(struct ssd1306_span outer, struct ssd1306_span inner)
{
	return outer.first <= inner.first && inner.last <= outer.last;
}

static void tabulate_overhead(struct ssd1306_planner *planner)
{
	const struct ssd1306_costs *costs = &planner->rules.costs;
	unsigned int bytes;

	for (bytes = 0; bytes <= SSD1306_MAX_MOVE_BYTES; bytes++)
		planner->overhead[bytes] = ssd1306_write_cost(costs, bytes, 1) - costs->byte;

	/* A command that shares a transfer with data takes up to two bytes of it. */
	planner->short_bytes = max_t(int, costs->max_bytes - 2 * SSD1306_MAX_MOVE_BYTES, 0);
}

static __always_inline unsigned int window_cost(const struct ssd1306_planner *planner,
						unsigned int move_bytes, unsigned int data)
{
	if (likely(data <= planner->short_bytes))
		return planner->overhead[move_bytes] + data * planner->rules.costs.byte;

	return ssd1306_write_cost(&planner->rules.costs, move_bytes, data);
}

static void begin_plan(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	plan->cost = 0;
	plan->count = 0;
	plan->start_line = planner->start_line;
	plan->pointer = planner->ram->pointer;
	plan->missed_saving = planner->ram->missed_saving;
}

/*
 * If every line of RAM is shown, the start line goes first, in the same transfer
 * as other commands. Otherwise the new lines are written while they are hidden.
 */
static bool start_line_leads(const struct ssd1306_planner *planner)
{
	return planner->rules.scanned_lines == ssd1306_ram_lines(&planner->rules.geometry);
}

static void end_plan(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;

	if (plan->start_line == planner->ram->start_line ||
	    (plan->count && start_line_leads(planner)))
		return;

	plan->steps[plan->count++] = (struct ssd1306_step){ .commands = SSD1306_SET_START_LINE };
	plan->cost += ssd1306_write_cost(&rules->costs, rules->geometry.start_line_bytes, 0);
}

/* The cost of @step as the next one of @plan. Fills in its commands, and moves @pointer on. */
static unsigned int step_cost(const struct ssd1306_planner *planner,
			      const struct ssd1306_plan *plan, enum ssd1306_addressing addressing,
			      struct ssd1306_pointer *pointer, struct ssd1306_step *step)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;

	step->has_data = true;
	step->commands = ssd1306_pointer_advance(pointer, addressing, &step->window,
						 &rules->geometry);
	if (!plan->count && plan->start_line != planner->ram->start_line &&
	    start_line_leads(planner))
		step->commands |= SSD1306_SET_START_LINE;

	return ssd1306_write_cost(&rules->costs,
				  ssd1306_address_bytes(&rules->geometry, step->commands),
				  ssd1306_window_bytes(&step->window));
}

static bool span_exceeds(struct ssd1306_span outer, struct ssd1306_span inner)
{
	return span_contains(outer, inner) && !ssd1306_span_equal(outer, inner);
}

/* Sending a few more bytes can be cheaper than changing the chip's window. */
static struct ssd1306_window widen_to_pointer(const struct ssd1306_planner *planner,
					      const struct ssd1306_plan *plan,
					      struct ssd1306_window window)
{
	const struct ssd1306_window *held = &plan->pointer.window;
	/* Bit 0 stands for keeping the chip's columns, and bit 1 for keeping its pages. */
	unsigned int possible = span_exceeds(held->columns, window.columns) |
				span_exceeds(held->pages, window.pages) << 1;
	struct ssd1306_window best = window;
	unsigned int kept, least = UINT_MAX;

	if (!possible || plan->pointer.addressing != SSD1306_ADDRESSING_HORIZONTAL)
		return window;

	for (kept = 0; kept <= possible; kept++) {
		struct ssd1306_pointer pointer = plan->pointer;
		struct ssd1306_step step = {
			.window.columns = kept & 1 ? held->columns : window.columns,
			.window.pages = kept & 2 ? held->pages : window.pages,
		};
		unsigned int cost;

		if (kept & ~possible)
			continue;

		cost = step_cost(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, &pointer, &step);
		if (cost < least) {
			least = cost;
			best = step.window;
		}
	}

	return best;
}

static void add_step(const struct ssd1306_planner *planner, struct ssd1306_plan *plan,
		     enum ssd1306_addressing addressing, struct ssd1306_window window)
{
	struct ssd1306_step *step = &plan->steps[plan->count];

	if (addressing == SSD1306_ADDRESSING_HORIZONTAL)
		window = widen_to_pointer(planner, plan, window);

	step->window = window;
	plan->cost += step_cost(planner, plan, addressing, &plan->pointer, step);
	plan->count++;
}

/*
 * Covers the @runs of one page or one column, merging two wherever the gap costs
 * less than a new address. @window says which page or column that is.
 */
static void cover_line(const struct ssd1306_planner *planner, struct ssd1306_plan *plan,
		       enum ssd1306_addressing addressing, struct ssd1306_window window,
		       const struct ssd1306_span *runs, unsigned int count)
{
	bool along_page = addressing == SSD1306_ADDRESSING_PAGE;
	struct ssd1306_span *open = along_page ? &window.columns : &window.pages;
	unsigned int i, open_move = POSITION_BYTES;

	if (!count)
		return;

	*open = runs[0];
	for (i = 1; i < count; i++) {
		/* A page takes one command, and so does each nibble of a column. */
		unsigned int move = 1 + (along_page && (open->first ^ runs[i].first) >> 4);

		if (window_cost(planner, open_move, runs[i].last - open->first + 1) <=
		    window_cost(planner, open_move, ssd1306_span_length(*open)) +
		    window_cost(planner, move, ssd1306_span_length(runs[i]))) {
			open->last = runs[i].last;
			continue;
		}

		add_step(planner, plan, addressing, window);
		*open = runs[i];
		open_move = move;
	}
	add_step(planner, plan, addressing, window);
}

/* The page after @page, going round. */
static u8 next_page(struct ssd1306_span pages, u8 page)
{
	return page == pages.last ? pages.first : page + 1;
}

/* The page that the pointer is on goes first, since it needs no command. */
static u8 first_page(const struct ssd1306_pointer *pointer, struct ssd1306_span pages)
{
	if (pointer->addressing == SSD1306_ADDRESSING_PAGE &&
	    span_contains(pages, pointer->window.pages))
		return pointer->window.pages.first;

	return pages.first;
}

static void plan_page_mode(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	const struct ssd1306_stale *stale = &planner->stale;
	struct ssd1306_span pages = stale->bounds.pages;
	u8 page = first_page(&planner->ram->pointer, pages);
	unsigned int i;

	begin_plan(planner, plan);
	for (i = 0; i < ssd1306_span_length(pages); i++, page = next_page(pages, page))
		cover_line(planner, plan, SSD1306_ADDRESSING_PAGE,
			   (struct ssd1306_window){ .pages = { page, page } }, stale->runs[page],
			   stale->run_count[page]);
	end_plan(planner, plan);
}

static unsigned int find_column_runs(const struct ssd1306_planner *planner, unsigned int x,
				     struct ssd1306_span *runs)
{
	struct ssd1306_span pages = planner->stale.bounds.pages;
	unsigned int page, count = 0;

	for (page = pages.first; page <= pages.last; page++) {
		if (planner->ram->frame.byte[page][x] == planner->target.byte[page][x])
			continue;

		if (!count || runs[count - 1].last + 1 != page)
			runs[count++].first = page;
		runs[count - 1].last = page;
	}

	return count;
}

static void plan_vertical_mode(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	const struct ssd1306_stale *stale = &planner->stale;
	struct ssd1306_span runs[SSD1306_MAX_PAGES / 2];
	unsigned int x;

	begin_plan(planner, plan);
	for (x = stale->bounds.columns.first; x <= stale->bounds.columns.last; x++)
		if (stale->columns[x / 8] & BIT(x % 8))
			cover_line(planner, plan, SSD1306_ADDRESSING_VERTICAL,
				   (struct ssd1306_window){ .columns = { x, x } }, runs,
				   find_column_runs(planner, x, runs));
	end_plan(planner, plan);
}

/* Returns @band, which is NULL if it has no pages yet, grown by the @page below it. */
static const struct ssd1306_band *grow_band(struct ssd1306_planner *planner,
					    const struct ssd1306_band *band, u8 page)
{
	struct ssd1306_band *grown = &planner->bands[band == &planner->bands[0]];
	const struct ssd1306_window *old = band ? band->runs : NULL;
	const struct ssd1306_window *old_end = band ? old + band->count : NULL;
	const struct ssd1306_span *new = planner->stale.runs[page];
	const struct ssd1306_span *new_end = new + planner->stale.run_count[page];
	struct ssd1306_window *end = grown->runs;
	int reach = -1;

	while (old != old_end || new != new_end) {
		struct ssd1306_window run;

		if (new == new_end || (old != old_end && old->columns.first <= new->first))
			run = *old++;
		else
			run = (struct ssd1306_window){ *new++, { page, page } };

		if (run.columns.first > reach) {
			*end++ = run;
		} else {
			end[-1].columns.last = max(end[-1].columns.last, run.columns.last);
			end[-1].pages = span_union(end[-1].pages, run.pages);
		}
		reach = end[-1].columns.last + 1;
	}
	grown->count = end - grown->runs;

	return grown;
}

/* What @window costs in horizontal mode, after one with other columns and @held_pages. */
static __always_inline unsigned int cost_after(const struct ssd1306_planner *planner,
					       struct ssd1306_span held_pages,
					       const struct ssd1306_window *window)
{
	bool same_pages = ssd1306_span_equal(held_pages, window->pages);

	return window_cost(planner, same_pages ? RANGE_BYTES : 2 * RANGE_BYTES,
			   ssd1306_window_bytes(window));
}

/*
 * Covers @band, merging two runs wherever the gap costs less than a new window.
 * Adds the windows to @plan, if there is one, and returns an estimate of their cost.
 */
static __always_inline unsigned int cover_band(const struct ssd1306_planner *planner,
					       const struct ssd1306_band *band,
					       struct ssd1306_plan *plan)
{
	struct ssd1306_span held_pages = { U8_MAX, U8_MAX };
	unsigned int i, total = 0, open_cost;
	struct ssd1306_window open;

	if (!band->count)
		return 0;

	open = band->runs[0];
	open_cost = cost_after(planner, held_pages, &open);
	for (i = 1; i < band->count; i++) {
		struct ssd1306_window run = band->runs[i];
		struct ssd1306_window merged = {
			.columns = { open.columns.first, run.columns.last },
			.pages = span_union(open.pages, run.pages),
		};
		unsigned int run_cost = cost_after(planner, open.pages, &run);
		unsigned int merged_cost = cost_after(planner, held_pages, &merged);

		if (merged_cost <= open_cost + run_cost) {
			open = merged;
			open_cost = merged_cost;
			continue;
		}

		if (plan)
			add_step(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, open);
		total += open_cost;
		held_pages = open.pages;
		open = run;
		open_cost = run_cost;
	}

	if (plan)
		add_step(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, open);

	return total + open_cost;
}

/*
 * Dynamic programming over the ways to cut the pages into bands. A band that has
 * fallen far behind is not tried any taller.
 */
static void plan_bands(struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	int top = planner->stale.bounds.pages.first, bottom = planner->stale.bounds.pages.last;
	unsigned int hopeless = HOPELESS_WINDOWS * window_cost(planner, 2 * RANGE_BYTES, 1);
	unsigned int cost_from[SSD1306_MAX_PAGES + 1];
	const struct ssd1306_band *band;
	u8 band_end[SSD1306_MAX_PAGES];
	int first, last;

	cost_from[bottom + 1] = 0;
	for (first = bottom; first >= top; first--) {
		cost_from[first] = UINT_MAX;
		for (band = NULL, last = first; last <= bottom; last++) {
			unsigned int cost;

			band = grow_band(planner, band, last);
			cost = cost_from[last + 1] + cover_band(planner, band, NULL);
			if (cost < cost_from[first]) {
				cost_from[first] = cost;
				band_end[first] = last;
			} else if (cost > cost_from[first] + hopeless) {
				break;
			}

			/* A band that begins with a clean page is the band below it. */
			if (!band->count)
				break;
		}
	}

	begin_plan(planner, plan);
	for (first = top; first <= bottom; first = last) {
		for (band = NULL, last = first; last <= band_end[first]; last++)
			band = grow_band(planner, band, last);
		cover_band(planner, band, plan);
	}
	end_plan(planner, plan);
}

static void plan_one_window(const struct ssd1306_planner *planner, struct ssd1306_plan *plan,
			    struct ssd1306_window window)
{
	begin_plan(planner, plan);
	add_step(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, window);
	end_plan(planner, plan);
}

/*
 * Chooses between a plan in page mode and one in the chip's second mode. A change
 * of mode seldom pays within one frame. So add up what the other mode would have
 * saved, and change once that has covered the way there and back.
 */
static struct ssd1306_plan *choose_mode(const struct ssd1306_planner *planner,
					struct ssd1306_plan *paged, struct ssd1306_plan *second)
{
	const struct ssd1306_geometry *geometry = &planner->rules.geometry;
	const struct ssd1306_costs *costs = &planner->rules.costs;
	bool in_page_mode = planner->ram->pointer.addressing == SSD1306_ADDRESSING_PAGE;
	struct ssd1306_plan *stay = in_page_mode ? paged : second;
	struct ssd1306_plan *change = in_page_mode ? second : paged;
	unsigned int switches = change->steps[0].commands &
				(SSD1306_SET_ALL_COLUMNS | SSD1306_SET_ANY_MODE);
	int switching = ssd1306_address_bytes(geometry, switches) * costs->byte;
	int saving = planner->ram->missed_saving + stay->cost + switching - change->cost;
	int round_trip = 2 * geometry->mode_bytes * costs->byte;
	/* An investment in later frames must not cost more than a whole frame. */
	unsigned int ceiling = ssd1306_write_cost(costs, 0, planner->rules.frame_bytes / 2);

	if (geometry->second_mode == SSD1306_ADDRESSING_HORIZONTAL)
		round_trip += RANGE_BYTES * costs->byte;

	if (change->cost < stay->cost || (saving > round_trip && change->cost <= ceiling)) {
		change->missed_saving = 0;
		return change;
	}

	stay->missed_saving = clamp(saving, 0, round_trip);

	return stay;
}

static struct ssd1306_plan *horizontal_or_paged(struct ssd1306_planner *planner,
						struct ssd1306_plan *horizontal,
						struct ssd1306_plan *other)
{
	enum ssd1306_addressing addressing = planner->ram->pointer.addressing;
	const struct ssd1306_costs *costs = &planner->rules.costs;
	const struct ssd1306_stale *stale = &planner->stale;
	unsigned int waste = (ssd1306_window_bytes(&stale->bounds) - stale->bytes) * costs->byte;

	plan_one_window(planner, horizontal, stale->bounds);

	/* No second window can pay if the first holds next to nothing in vain. */
	if (waste > costs->transfer + RANGE_BYTES * costs->byte) {
		plan_bands(planner, other);
		if (other->cost < horizontal->cost)
			swap(horizontal, other);
	} else if (addressing == SSD1306_ADDRESSING_HORIZONTAL &&
		   ssd1306_span_length(stale->bounds.pages) > 2) {
		horizontal->missed_saving = 0;
		return horizontal;
	}

	if (addressing == SSD1306_ADDRESSING_UNKNOWN)
		return horizontal;

	plan_page_mode(planner, other);

	return choose_mode(planner, other, horizontal);
}

static struct ssd1306_plan *vertical_or_paged(const struct ssd1306_planner *planner,
					      struct ssd1306_plan *vertical,
					      struct ssd1306_plan *paged)
{
	unsigned int least = ssd1306_stale_column_count(&planner->stale) * planner->overhead[1] +
			     planner->stale.bytes * planner->rules.costs.byte;

	plan_page_mode(planner, paged);

	/* Each stale column takes a write of its own. */
	if (least > paged->cost) {
		paged->missed_saving = 0;
		return paged;
	}

	plan_vertical_mode(planner, vertical);

	return choose_mode(planner, paged, vertical);
}

/**
 * ssd1306_plan_windows - find the cheapest way to write the stale bytes
 * @planner: with its RAM, start line, target and stale bytes set
 * @keep: an earlier result that must not be overwritten, or NULL
 *
 * Return: a plan that lives in @planner.
 */
struct ssd1306_plan *ssd1306_plan_windows(struct ssd1306_planner *planner,
					  const struct ssd1306_plan *keep)
{
	struct ssd1306_plan *pair = planner->plans;

	if (keep == &pair[0] || keep == &pair[1])
		pair += 2;

	if (!planner->stale.bytes) {
		begin_plan(planner, pair);
		end_plan(planner, pair);
		return pair;
	}

	tabulate_overhead(planner);
	switch (planner->rules.geometry.second_mode) {
	case SSD1306_ADDRESSING_HORIZONTAL:
		return horizontal_or_paged(planner, &pair[0], &pair[1]);
	case SSD1306_ADDRESSING_VERTICAL:
		return vertical_or_paged(planner, &pair[0], &pair[1]);
	default:
		plan_page_mode(planner, pair);
		return pair;
	}
}

/* Plans to write all of @window, whatever the chip is thought to hold there. */
const struct ssd1306_plan *ssd1306_plan_rewrite(struct ssd1306_planner *planner,
						const struct ssd1306_ram *ram,
						const struct ssd1306_window *window)
{
	struct ssd1306_plan *plan = &planner->plans[0];
	u8 page = first_page(&ram->pointer, window->pages);
	unsigned int i;

	planner->ram = ram;
	planner->start_line = ram->start_line;

	if (planner->rules.geometry.second_mode == SSD1306_ADDRESSING_HORIZONTAL) {
		plan_one_window(planner, plan, *window);
		return plan;
	}

	begin_plan(planner, plan);
	for (i = 0; i < ssd1306_span_length(window->pages); i++) {
		add_step(planner, plan, SSD1306_ADDRESSING_PAGE,
			 (struct ssd1306_window){ window->columns, { page, page } });
		page = next_page(window->pages, page);
	}

	return plan;
}
