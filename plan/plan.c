// SPDX-License-Identifier: GPL-2.0-only
/*
 * From two frames and a bus's prices to the cheapest windows and start line.
 *
 * For one start line there are three candidates: a single window around all
 * changes, windows found by cutting the RAM into bands of pages, and runs of
 * columns in page mode. Each is priced exactly, from the state that the chip's
 * pointer is in. Other start lines are ranked on a sample of columns, and only
 * the most promising are planned in full.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "compat/unaligned.h"
#include "plan/plan.h"

#define SAMPLE_COLUMNS		16
#define START_LINES_TRIED	2
/* For so few stale bytes no other start line is looked for. */
#define FEW_BYTES		8

/* Moving the start line shows for a moment, so it must save this many bytes... */
#define SCROLL_MIN_SAVING	48
/* ...and this share of the cost. */
#define SCROLL_MIN_PERCENT	33

/* A band seldom makes up for costing this many windows more than its pages apart. */
#define HOPELESS_WINDOWS	3

#define EACH_BYTE(value)	(0x0101010101010101ULL * (value))

/* Bit 0 of each byte tells whether that byte of @word is not zero. */
static u64 nonzero_bytes(u64 word)
{
	return ((((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | word) >> 7) & EACH_BYTE(1);
}

/* The sum must fit in a byte. */
static unsigned int sum_of_bytes(u64 word)
{
	return (word * EACH_BYTE(1)) >> 56;
}

static unsigned int count_pages(u64 column)
{
	return sum_of_bytes(nonzero_bytes(column));
}

static u8 pages_of(u64 column)
{
	return (nonzero_bytes(column) * 0x0102040810204080ULL) >> 56;
}

static u64 shown_rows(const struct ssd1306_plan_rules *rules)
{
	return GENMASK_ULL(rules->rows - 1, 0);
}

/* The bits of a RAM column that would be wrong on the glass. */
static u64 wrong_bits(u64 ram, u64 wanted, u64 shown, unsigned int start_line)
{
	return (ram ^ rol64(wanted, start_line)) & rol64(shown, start_line);
}

static struct ssd1306_span span_of_pages(u8 pages)
{
	return (struct ssd1306_span){ __ffs(pages), __fls(pages) };
}

static struct ssd1306_span span_union(struct ssd1306_span a, struct ssd1306_span b)
{
	return (struct ssd1306_span){ min(a.first, b.first), max(a.last, b.last) };
}

static bool span_contains(struct ssd1306_span outer, struct ssd1306_span inner)
{
	return outer.first <= inner.first && inner.last <= outer.last;
}

/* Fills in what is stale under the planner's start line; returns its bytes. */
static unsigned int find_stale(struct ssd1306_planner *planner, const struct ssd1306_frame *wanted)
{
	u64 shown = shown_rows(&planner->rules);
	unsigned int x, bytes = 0;
	u8 all_pages = 0;

	for (x = 0; x < planner->rules.columns; x++) {
		u64 wrong = wrong_bits(planner->ram->frame.column[x], wanted->column[x], shown,
				       planner->start_line);

		planner->stale[x] = pages_of(wrong);
		if (!wrong)
			continue;

		if (!all_pages)
			planner->bounds.columns.first = x;
		planner->bounds.columns.last = x;
		all_pages |= planner->stale[x];
		bytes += count_pages(wrong);
	}

	memset(planner->stale + x, 0, sizeof(planner->stale) - x);
	if (all_pages)
		planner->bounds.pages = span_of_pages(all_pages);

	return bytes;
}

/* What is stale within @band in the eight columns from @x on, a byte each. */
static u64 stale_from(const struct ssd1306_planner *planner, unsigned int x, u8 band)
{
	return get_unaligned_le64(planner->stale + x) & EACH_BYTE(band);
}

static u8 union_of_bytes(u64 word)
{
	word |= word >> 32;
	word |= word >> 16;

	return word | word >> 8;
}

/* The next unbroken run of columns, from *@x on, that is stale within @band. */
static bool next_run(const struct ssd1306_planner *planner, u8 band, unsigned int *x,
		     struct ssd1306_window *run)
{
	u64 eight, gaps, pages = 0;
	unsigned int column;

	for (column = *x;; column += 8) {
		if (column > planner->bounds.columns.last)
			return false;
		eight = stale_from(planner, column, band);
		if (eight)
			break;
	}
	column += __ffs64(eight) / 8;
	run->columns.first = column;

	for (;; column += 8) {
		eight = stale_from(planner, column, band);
		gaps = nonzero_bytes(eight) ^ EACH_BYTE(1);
		if (gaps)
			break;
		pages |= eight;
	}
	pages |= eight & (BIT_ULL(__ffs64(gaps)) - 1);
	*x = column + __ffs64(gaps) / 8;

	run->columns.last = *x - 1;
	run->pages = span_of_pages(union_of_bytes(pages));

	return true;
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
 * With every row on the glass, the start line goes first, in the same transfer
 * as other commands. A short panel gets its new rows while they are hidden.
 */
static bool start_line_leads(const struct ssd1306_planner *planner)
{
	return planner->rules.rows == SSD1306_MAX_ROWS;
}

static void end_plan(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	if (plan->start_line == planner->ram->start_line ||
	    (plan->count && start_line_leads(planner)))
		return;

	plan->steps[plan->count++] = (struct ssd1306_step){ .commands = SSD1306_SET_START_LINE };
	plan->cost += ssd1306_write_cost(&planner->rules.prices, 1, 0);
}

/* Makes @window the step after those of @plan, given a copy of its @pointer. */
static unsigned int price_step(const struct ssd1306_planner *planner,
			       const struct ssd1306_plan *plan, enum ssd1306_addressing addressing,
			       struct ssd1306_pointer *pointer, struct ssd1306_step *step)
{
	step->has_data = true;
	step->commands = ssd1306_pointer_advance(pointer, addressing, &step->window,
						 planner->rules.columns);
	if (!plan->count && plan->start_line != planner->ram->start_line &&
	    start_line_leads(planner))
		step->commands |= SSD1306_SET_START_LINE;

	return ssd1306_write_cost(&planner->rules.prices, ssd1306_address_bytes(step->commands),
				  ssd1306_window_bytes(&step->window));
}

/* Sending a few more bytes can be cheaper than changing the chip's window. */
static struct ssd1306_window widen_to_pointer(const struct ssd1306_planner *planner,
					      const struct ssd1306_plan *plan,
					      struct ssd1306_window window)
{
	const struct ssd1306_window *held = &plan->pointer.window;
	struct ssd1306_window best = window;
	unsigned int i, least = UINT_MAX;

	if (plan->pointer.addressing != SSD1306_ADDRESSING_HORIZONTAL)
		return window;

	for (i = 0; i < 4; i++) {
		struct ssd1306_pointer pointer = plan->pointer;
		struct ssd1306_step step = {
			.window.columns = i & 1 ? held->columns : window.columns,
			.window.pages = i & 2 ? held->pages : window.pages,
		};
		unsigned int cost;

		if (!span_contains(step.window.columns, window.columns) ||
		    !span_contains(step.window.pages, window.pages))
			continue;

		cost = price_step(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, &pointer, &step);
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
	plan->cost += price_step(planner, plan, addressing, &plan->pointer, step);
	plan->count++;
}

/* What @window costs if @before was written just ahead of it. */
static unsigned int cost_after(const struct ssd1306_planner *planner,
			       enum ssd1306_addressing addressing,
			       const struct ssd1306_window *before,
			       const struct ssd1306_window *window)
{
	struct ssd1306_pointer pointer = { addressing, *before, before->columns.first };
	unsigned int commands;

	commands = ssd1306_pointer_advance(&pointer, addressing, window, planner->rules.columns);

	return ssd1306_write_cost(&planner->rules.prices, ssd1306_address_bytes(commands),
				  ssd1306_window_bytes(window));
}

/*
 * Covers what is stale in the pages from @first to @last, merging two runs
 * wherever the gap costs less than a new window. Adds the windows to @plan, if
 * there is one, and returns an estimate of their cost.
 */
static unsigned int cover_band(const struct ssd1306_planner *planner,
			       enum ssd1306_addressing addressing, unsigned int first,
			       unsigned int last, struct ssd1306_plan *plan)
{
	struct ssd1306_window before = { { U8_MAX, U8_MAX }, { U8_MAX, U8_MAX } };
	unsigned int x = planner->bounds.columns.first;
	struct ssd1306_window open, run, merged;
	unsigned int total = 0, open_cost;
	u8 band = GENMASK(last, first);

	if (!next_run(planner, band, &x, &open))
		return 0;
	open_cost = cost_after(planner, addressing, &before, &open);

	while (next_run(planner, band, &x, &run)) {
		unsigned int run_cost = cost_after(planner, addressing, &open, &run);
		unsigned int merged_cost;

		merged.columns = span_union(open.columns, run.columns);
		merged.pages = span_union(open.pages, run.pages);
		merged_cost = cost_after(planner, addressing, &before, &merged);
		if (merged_cost <= open_cost + run_cost) {
			open = merged;
			open_cost = merged_cost;
			continue;
		}

		if (plan)
			add_step(planner, plan, addressing, open);
		total += open_cost;
		before = open;
		open = run;
		open_cost = run_cost;
	}

	if (plan)
		add_step(planner, plan, addressing, open);

	return total + open_cost;
}

static void plan_one_window(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	begin_plan(planner, plan);
	add_step(planner, plan, SSD1306_ADDRESSING_HORIZONTAL, planner->bounds);
	end_plan(planner, plan);
}

/*
 * Dynamic programming over the ways to cut the pages into bands. A band that has
 * fallen far behind is not tried any taller.
 */
static void plan_bands(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	int top = planner->bounds.pages.first, bottom = planner->bounds.pages.last;
	unsigned int aim = ssd1306_address_bytes(SSD1306_SET_COLUMNS | SSD1306_SET_PAGES);
	unsigned int hopeless = HOPELESS_WINDOWS *
				ssd1306_write_cost(&planner->rules.prices, aim, 1);
	unsigned int cost_from[SSD1306_MAX_PAGES + 1];
	u8 band_end[SSD1306_MAX_PAGES];
	int first, last;

	cost_from[bottom + 1] = 0;
	for (first = bottom; first >= top; first--) {
		cost_from[first] = UINT_MAX;
		for (last = first; last <= bottom; last++) {
			unsigned int cost = cost_from[last + 1] +
				cover_band(planner, SSD1306_ADDRESSING_HORIZONTAL, first, last,
					   NULL);

			if (cost < cost_from[first]) {
				cost_from[first] = cost;
				band_end[first] = last;
			} else if (cost > cost_from[first] + hopeless) {
				break;
			}
		}
	}

	begin_plan(planner, plan);
	for (first = top; first <= bottom; first = band_end[first] + 1)
		cover_band(planner, SSD1306_ADDRESSING_HORIZONTAL, first, band_end[first], plan);
	end_plan(planner, plan);
}

/* Begins with the page that the pointer is on, which needs no command. */
static void plan_pages(const struct ssd1306_planner *planner, struct ssd1306_plan *plan)
{
	const struct ssd1306_pointer *pointer = &planner->ram->pointer;
	struct ssd1306_span pages = planner->bounds.pages;
	unsigned int i, page = pages.first;

	if (pointer->addressing == SSD1306_ADDRESSING_PAGE &&
	    span_contains(pages, pointer->window.pages))
		page = pointer->window.pages.first;

	begin_plan(planner, plan);
	for (i = 0; i < ssd1306_span_length(pages); i++) {
		cover_band(planner, SSD1306_ADDRESSING_PAGE, page, page, plan);
		page = page == pages.last ? pages.first : page + 1;
	}
	end_plan(planner, plan);
}

/*
 * A change of mode seldom pays within one frame. So add up what the other mode
 * would have saved, and change once that has covered the way there and back.
 */
static struct ssd1306_plan *choose_mode(const struct ssd1306_planner *planner,
					struct ssd1306_plan *stay, struct ssd1306_plan *change,
					unsigned int ceiling)
{
	const struct ssd1306_prices *prices = &planner->rules.prices;
	unsigned int switches = SSD1306_SET_ALL_COLUMNS | SSD1306_SET_PAGE_MODE |
				SSD1306_SET_HORIZONTAL_MODE;
	int toll = ssd1306_address_bytes(change->steps[0].commands & switches) * prices->byte;
	int saving = planner->ram->missed_saving + stay->cost + toll - change->cost;
	int round_trip = ssd1306_address_bytes(switches) * prices->byte;

	if (change->cost < stay->cost || (saving > round_trip && change->cost <= ceiling)) {
		change->missed_saving = 0;
		return change;
	}

	stay->missed_saving = clamp(saving, 0, round_trip);

	return stay;
}

/* The best plan for one start line, made in any plan but @keep. */
static struct ssd1306_plan *plan_start_line(struct ssd1306_planner *planner,
					    const struct ssd1306_frame *wanted,
					    unsigned int start_line,
					    const struct ssd1306_plan *keep)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;
	enum ssd1306_addressing addressing = planner->ram->pointer.addressing;
	struct ssd1306_plan *horizontal = &planner->plans[0];
	struct ssd1306_plan *other = &planner->plans[1];
	unsigned int stale, spare, ceiling;

	if (keep == horizontal || keep == other) {
		horizontal += 2;
		other += 2;
	}

	planner->start_line = start_line;
	stale = find_stale(planner, wanted);
	if (!stale) {
		begin_plan(planner, other);
		end_plan(planner, other);
		return other;
	}

	if (rules->page_mode_only) {
		plan_pages(planner, other);
		return other;
	}

	plan_one_window(planner, horizontal);

	/* No second window can pay if the first holds next to nothing in vain. */
	spare = (ssd1306_window_bytes(&planner->bounds) - stale) * rules->prices.byte;
	if (spare > rules->prices.transfer + 3 * rules->prices.byte) {
		plan_bands(planner, other);
		if (other->cost < horizontal->cost)
			swap(horizontal, other);
	} else if (addressing == SSD1306_ADDRESSING_HORIZONTAL &&
		   ssd1306_span_length(planner->bounds.pages) > 2) {
		horizontal->missed_saving = 0;
		return horizontal;
	}

	if (addressing == SSD1306_ADDRESSING_UNKNOWN)
		return horizontal;

	plan_pages(planner, other);

	/* An investment in later frames must not cost more than a whole frame. */
	ceiling = ssd1306_write_cost(&rules->prices, 0, rules->frame_bytes / 2);
	if (addressing == SSD1306_ADDRESSING_PAGE)
		return choose_mode(planner, other, horizontal, ceiling);

	return choose_mode(planner, horizontal, other, ceiling);
}

/* Picks up to SAMPLE_COLUMNS of the stale columns, evenly spread. */
static unsigned int sample_columns(const struct ssd1306_planner *planner, u8 *sample)
{
	unsigned int x, total = 0, taken = 0, credit = 0;

	for (x = 0; x < planner->rules.columns; x++)
		total += !!planner->stale[x];

	for (x = 0; x < planner->rules.columns; x++) {
		if (!planner->stale[x])
			continue;

		credit += min(total, SAMPLE_COLUMNS + 0U);
		if (credit >= total) {
			credit -= total;
			sample[taken++] = x;
		}
	}

	return taken;
}

/* The bytes that @line would leave stale in every second sample from @first on. */
static unsigned int count_stale(const struct ssd1306_planner *planner,
				const struct ssd1306_frame *wanted, const u8 *sample,
				unsigned int first, unsigned int samples, unsigned int line)
{
	const u64 *ram = planner->ram->frame.column;
	u64 shown = shown_rows(&planner->rules), counts = 0;
	unsigned int i;

	/* One counter in each byte. */
	for (i = first; i < samples; i += 2)
		counts += nonzero_bytes(wrong_bits(ram[sample[i]], wanted->column[sample[i]], shown,
						   line));

	return sum_of_bytes(counts);
}

/* Lists the start lines that leave clearly less stale than the present one. */
static unsigned int rank_start_lines(const struct ssd1306_planner *planner,
				     const struct ssd1306_frame *wanted, u8 *best)
{
	const struct ssd1306_ram *ram = planner->ram;
	unsigned int samples, line, found, limit;
	u8 sample[SAMPLE_COLUMNS];
	u8 stale[SSD1306_MAX_ROWS];

	/* A line that is no better on one half of the sample is spared the other. */
	samples = sample_columns(planner, sample);
	limit = count_stale(planner, wanted, sample, 0, samples, ram->start_line);
	for (line = 0; line < SSD1306_MAX_ROWS; line++) {
		stale[line] = count_stale(planner, wanted, sample, 0, samples, line);
		if (stale[line] < limit || line == ram->start_line)
			stale[line] += count_stale(planner, wanted, sample, 1, samples, line);
		else
			stale[line] = U8_MAX;
	}

	limit = stale[ram->start_line] * 7 / 8;
	for (found = 0; found < START_LINES_TRIED; found++) {
		unsigned int least = 0;

		for (line = 1; line < SSD1306_MAX_ROWS; line++)
			if (stale[line] < stale[least])
				least = line;
		if (stale[least] >= limit)
			break;

		best[found] = least;
		stale[least] = U8_MAX;
	}

	return found;
}

static bool worth_moving(const struct ssd1306_planner *planner, const struct ssd1306_plan *move,
			 unsigned int cost_of_staying)
{
	unsigned int least_saving = max(SCROLL_MIN_SAVING * planner->rules.prices.byte,
					cost_of_staying * SCROLL_MIN_PERCENT / 100);

	return move && move->cost + least_saving <= cost_of_staying;
}

static const struct ssd1306_plan *stay_or_move(struct ssd1306_planner *planner,
					       const struct ssd1306_frame *wanted)
{
	const struct ssd1306_plan *move = NULL, *plan;
	unsigned int i, stale, candidates;
	u8 lines[START_LINES_TRIED];

	planner->start_line = planner->ram->start_line;
	stale = find_stale(planner, wanted);
	candidates = stale > FEW_BYTES ? rank_start_lines(planner, wanted, lines) : 0;
	for (i = 0; i < candidates; i++) {
		plan = plan_start_line(planner, wanted, lines[i], move);
		if (!move || plan->cost < move->cost)
			move = plan;
	}

	/* Staying is long to plan after a scroll, and costs its stale bytes at least. */
	if (worth_moving(planner, move, stale * planner->rules.prices.byte))
		return move;

	plan = plan_start_line(planner, wanted, planner->ram->start_line, move);

	return worth_moving(planner, move, plan->cost) ? move : plan;
}

/**
 * ssd1306_plan_frame - find the cheapest way to show a frame
 * @planner: with its rules set
 * @ram: what the chip holds
 * @wanted: the picture, with the top row of the glass in bit 0
 *
 * Return: a plan that lives in @planner until the next call. It has no steps if
 * the chip shows @wanted already.
 */
const struct ssd1306_plan *ssd1306_plan_frame(struct ssd1306_planner *planner,
					      const struct ssd1306_ram *ram,
					      const struct ssd1306_frame *wanted)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;
	const struct ssd1306_plan *best, *plan;

	planner->ram = ram;
	if (!rules->move_start_line)
		return plan_start_line(planner, wanted, 0, NULL);

	best = stay_or_move(planner, wanted);

	/* Away from line 0 a short picture straddles pages, or wraps round. */
	if (best->start_line && rules->rows < SSD1306_MAX_ROWS &&
	    best->cost > rules->frame_bytes * rules->prices.byte) {
		plan = plan_start_line(planner, wanted, 0, best);
		if (plan->cost < best->cost)
			best = plan;
	}

	return best;
}

/* Plans to write all of @window, whatever the chip is thought to hold there. */
const struct ssd1306_plan *ssd1306_plan_rewrite(struct ssd1306_planner *planner,
						const struct ssd1306_ram *ram,
						const struct ssd1306_window *window)
{
	struct ssd1306_plan *plan = &planner->plans[0];

	planner->ram = ram;
	planner->start_line = ram->start_line;
	planner->bounds = *window;
	memset(planner->stale, 0, sizeof(planner->stale));
	memset(planner->stale + window->columns.first, U8_MAX,
	       ssd1306_span_length(window->columns));

	if (planner->rules.page_mode_only)
		plan_pages(planner, plan);
	else
		plan_one_window(planner, plan);

	return plan;
}

/* Puts @wanted into the rows of @ram that are shown from @start_line on. */
void ssd1306_ram_show(struct ssd1306_ram *ram, const struct ssd1306_plan_rules *rules,
		      const struct ssd1306_frame *wanted, unsigned int start_line)
{
	u64 shown = shown_rows(rules);
	unsigned int x;

	for (x = 0; x < rules->columns; x++)
		ram->frame.column[x] ^= wrong_bits(ram->frame.column[x], wanted->column[x], shown,
						   start_line);
	ram->start_line = start_line;
}

/* Takes on the addressing that @plan leaves behind. */
void ssd1306_ram_follow(struct ssd1306_ram *ram, const struct ssd1306_plan *plan)
{
	ram->pointer = plan->pointer;
	ram->missed_saving = plan->missed_saving;
}

/* Copies the step's bytes out of @ram, in the order of sending; returns their count. */
unsigned int ssd1306_step_data(const struct ssd1306_step *step, const struct ssd1306_frame *ram,
			       u8 *data)
{
	const struct ssd1306_window window = step->window;
	unsigned int page, x;

	if (!step->has_data)
		return 0;

	for (page = window.pages.first; page <= window.pages.last; page++)
		for (x = window.columns.first; x <= window.columns.last; x++)
			*data++ = ram->column[x] >> (page * SSD1306_PAGE_ROWS);

	return ssd1306_window_bytes(&window);
}
