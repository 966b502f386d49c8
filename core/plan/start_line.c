// SPDX-License-Identifier: GPL-2.0-only
/*
 * The choice of a start line. A picture that has moved along the chip's scan is
 * mostly in RAM already, at another line. All lines are ranked on a sample of the
 * picture, and windows are planned only for the most promising.
 */

#include <linux/bitops.h>
#include <linux/limits.h>
#include <linux/minmax.h>

#include "compat/unaligned.h"
#include "core/plan/plan.h"

#define MAX_SAMPLES		16
#define START_LINES_TRIED	2
/* For so few stale bytes no other start line is looked for. */
#define FEW_BYTES		8

/* Moving the start line shows for a moment, so it must save this many bytes... */
#define MOVE_MIN_SAVING		48
/* ...and this share of the cost. */
#define MOVE_MIN_PERCENT	33

/**
 * struct sample - eight bytes of the picture that lie along the scan
 * @wanted: the bytes: a column if the chip scans rows, or else a piece of a page
 * @held: if the chip scans rows, the same column of RAM
 * @page: if the chip scans columns, where the piece is
 * @column: the piece's first column in the picture
 */
struct sample {
	u64 wanted;
	u64 held;
	u8 page;
	u8 column;
};

static void find_stale(struct ssd1306_planner *planner, const struct ssd1306_frame *wanted,
		       unsigned int start_line)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;

	planner->start_line = start_line;
	ssd1306_ram_compose(&planner->target, &planner->ram->frame, wanted, &rules->geometry,
			    rules->scanned_lines, start_line);
	ssd1306_stale_find(&planner->stale, &planner->ram->frame, &planner->target,
			   ssd1306_ram_pages(&rules->geometry));
}

/* Bit n is row n. */
static u64 read_column(const struct ssd1306_frame *frame, unsigned int x)
{
	return frame->byte[0][x] | frame->byte[1][x] << 8 | frame->byte[2][x] << 16 |
	       (u64)frame->byte[3][x] << 24 | (u64)frame->byte[4][x] << 32 |
	       (u64)frame->byte[5][x] << 40 | (u64)frame->byte[6][x] << 48 |
	       (u64)frame->byte[7][x] << 56;
}

/* Picks some of the stale columns, evenly spread. */
static unsigned int sample_columns(const struct ssd1306_planner *planner,
				   const struct ssd1306_frame *wanted, struct sample *samples)
{
	unsigned int total = ssd1306_stale_column_count(&planner->stale);
	unsigned int i, mask, taken = 0, credit = 0, share = min(total, MAX_SAMPLES + 0U);

	for (i = 0; i < SSD1306_PAGE_WORDS; i++) {
		for (mask = planner->stale.columns[i]; mask; mask &= mask - 1) {
			unsigned int x = i * 8 + __ffs(mask);

			credit += share;
			if (credit < total)
				continue;

			credit -= total;
			samples[taken].wanted = read_column(wanted, x);
			samples[taken++].held = read_column(&planner->ram->frame, x);
		}
	}

	return taken;
}

/*
 * Which of @total stale bytes sample @n is: one in the nth share of them. Its place
 * in the share varies, or with whole pages stale all would fall in one column.
 */
static unsigned int sample_position(unsigned int n, unsigned int total)
{
	return (n * MAX_SAMPLES + n * 7 % MAX_SAMPLES) * total / (MAX_SAMPLES * MAX_SAMPLES);
}

/* Picks the pieces of pages around some of the stale bytes, evenly spread. */
static unsigned int sample_pages(const struct ssd1306_planner *planner,
				 const struct ssd1306_frame *wanted, struct sample *samples)
{
	unsigned int lines = ssd1306_ram_lines(&planner->rules.geometry);
	const struct ssd1306_stale *stale = &planner->stale;
	unsigned int n, passed = 0, page = 0, run = 0;

	for (n = 0; n < MAX_SAMPLES; n++) {
		unsigned int x, position = sample_position(n, stale->bytes);

		for (;; passed += ssd1306_span_length(stale->runs[page][run++])) {
			for (; run == stale->run_count[page]; run = 0)
				page++;
			if (position - passed < ssd1306_span_length(stale->runs[page][run]))
				break;
		}

		x = stale->runs[page][run].first + position - passed;
		x = (x - planner->start_line) & (lines - 1);
		samples[n] = (struct sample){
			.wanted = le64_to_cpu(wanted->word[page][x / 8]),
			.page = page,
			.column = round_down(x, 8),
		};
	}

	return MAX_SAMPLES;
}

/* Eight bytes of a page from column @x on, going round after its @columns. */
static u64 read_piece(const u8 *page, unsigned int x, unsigned int columns)
{
	u64 piece = get_unaligned_le64(page + x);

	/* The padding behind the last column is zero. */
	if (columns - x < 8)
		piece |= get_unaligned_le64(page) << (8 * (columns - x));

	return piece;
}

/* The bytes that @line would leave stale in every second sample from @sample on. */
static __always_inline unsigned int count_stale(const struct ssd1306_planner *planner,
						const struct sample *sample,
						const struct sample *end, unsigned int line)
{
	const struct ssd1306_geometry *geometry = &planner->rules.geometry;
	/* One counter in each byte. */
	u64 counts = 0;

	if (geometry->scans_columns) {
		for (; sample < end; sample += 2) {
			u64 held = read_piece(planner->ram->frame.byte[sample->page],
					      (sample->column + line) & (geometry->columns - 1),
					      geometry->columns);

			counts += ssd1306_nonzero_bytes(held ^ sample->wanted);
		}
	} else {
		u64 shown = rol64(GENMASK_ULL(planner->rules.scanned_lines - 1, 0), line);

		for (; sample < end; sample += 2)
			counts += ssd1306_nonzero_bytes((sample->held ^
							 rol64(sample->wanted, line)) & shown);
	}

	return (counts * EACH_BYTE(1)) >> 56;
}

/* Lists the start lines that leave clearly less stale than the present one, best first. */
static unsigned int rank_start_lines(const struct ssd1306_planner *planner,
				     const struct ssd1306_frame *wanted, u8 *best)
{
	const struct ssd1306_geometry *geometry = &planner->rules.geometry;
	unsigned int line, half_limit, lines = ssd1306_ram_lines(geometry);
	struct sample samples[MAX_SAMPLES + 2], *end = samples;
	unsigned int limit, least[START_LINES_TRIED];

	end += geometry->scans_columns ? sample_pages(planner, wanted, samples) :
					 sample_columns(planner, wanted, samples);
	half_limit = count_stale(planner, samples, end, planner->start_line);
	limit = (half_limit + count_stale(planner, samples + 1, end, planner->start_line)) * 7 / 8;
	least[0] = limit;
	least[1] = limit;

	for (line = 0; line < lines; line++) {
		unsigned int stale = count_stale(planner, samples, end, line);

		/* A line that is no better on one half of the sample is spared the other. */
		if (stale >= half_limit || stale >= least[1])
			continue;

		stale += count_stale(planner, samples + 1, end, line);
		if (stale >= least[1])
			continue;

		least[1] = stale;
		best[1] = line;
		if (stale < least[0]) {
			swap(least[0], least[1]);
			swap(best[0], best[1]);
		}
	}

	return (least[0] < limit) + (least[1] < limit);
}

static bool worth_moving(const struct ssd1306_planner *planner, const struct ssd1306_plan *move,
			 unsigned int cost_of_staying)
{
	unsigned int least_saving = max(MOVE_MIN_SAVING * planner->rules.costs.byte,
					cost_of_staying * MOVE_MIN_PERCENT / 100);

	return move && move->cost + least_saving <= cost_of_staying;
}

static const struct ssd1306_plan *stay_or_move(struct ssd1306_planner *planner,
					       const struct ssd1306_frame *wanted)
{
	unsigned int byte_cost = planner->rules.costs.byte;
	const struct ssd1306_plan *move = NULL, *plan;
	unsigned int i, stale, candidates;
	u8 lines[START_LINES_TRIED] = { };

	find_stale(planner, wanted, planner->ram->start_line);
	stale = planner->stale.bytes;
	candidates = stale > FEW_BYTES ? rank_start_lines(planner, wanted, lines) : 0;

	for (i = 0; i < candidates; i++) {
		find_stale(planner, wanted, lines[i]);
		/* The sample may mislead, and planning takes far longer than counting. */
		if (planner->stale.bytes >= stale ||
		    (move && planner->stale.bytes * byte_cost >= move->cost))
			continue;

		plan = ssd1306_plan_windows(planner, move);
		if (!move || plan->cost < move->cost)
			move = plan;
	}

	/* Staying is long to plan after a scroll, and costs its stale bytes at least. */
	if (worth_moving(planner, move, stale * byte_cost))
		return move;

	if (candidates)
		find_stale(planner, wanted, planner->ram->start_line);
	plan = ssd1306_plan_windows(planner, move);

	return worth_moving(planner, move, plan->cost) ? move : plan;
}

/**
 * ssd1306_plan_frame - find the cheapest way to show a frame
 * @planner: with its rules set
 * @ram: what the chip holds
 * @wanted: the picture, as it would lie in RAM with the start line at 0
 *
 * Return: a plan that lives in @planner until the next call. It has no steps if
 * the chip shows @wanted already.
 */
const struct ssd1306_plan *ssd1306_plan_frame(struct ssd1306_planner *planner,
					      const struct ssd1306_ram *ram,
					      const struct ssd1306_frame *wanted)
{
	const struct ssd1306_plan_rules *rules = &planner->rules;
	const struct ssd1306_plan *best = NULL, *plan;

	planner->ram = ram;
	if (rules->move_start_line) {
		best = stay_or_move(planner, wanted);

		/* Away from line 0 a short picture straddles pages, or wraps round. */
		if (!best->start_line ||
		    rules->scanned_lines == ssd1306_ram_lines(&rules->geometry) ||
		    best->cost <= rules->frame_bytes * rules->costs.byte)
			return best;
	}

	find_stale(planner, wanted, 0);
	plan = ssd1306_plan_windows(planner, best);

	return best && best->cost <= plan->cost ? best : plan;
}
