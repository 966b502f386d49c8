/* SPDX-License-Identifier: GPL-2.0-only */
/* Plans: the writes that bring a chip's RAM up to date, and the memory to find them in. */

#ifndef SSD1306_PLAN_H
#define SSD1306_PLAN_H

#include "core/plan/costs.h"
#include "core/plan/ram.h"
#include "core/plan/stale.h"

/* No plan has more windows than there can be runs; the start line adds a step. */
#define SSD1306_MAX_STEPS	(SSD1306_MAX_PAGES * SSD1306_MAX_RUNS + 1)

/* The most address bytes that a window needs while the mode stays. */
#define SSD1306_MAX_MOVE_BYTES	6

/**
 * struct ssd1306_plan_rules - what a plan must respect
 * @costs: of the bus
 * @geometry: of the chip
 * @scanned_lines: the multiplex ratio; the other rows or columns may hold anything
 * @frame_bytes: of a whole picture, which may be smaller than the RAM
 * @move_start_line: the start line may move; otherwise it returns to 0
 */
struct ssd1306_plan_rules {
	struct ssd1306_costs costs;
	struct ssd1306_geometry geometry;
	unsigned int scanned_lines;
	unsigned int frame_bytes;
	bool move_start_line;
};

/**
 * struct ssd1306_step - one write to the bus
 * @window: the RAM that is written, if @has_data
 * @commands: the SSD1306_SET_* commands that go ahead of it
 * @has_data: false if the step only moves the start line
 */
struct ssd1306_step {
	struct ssd1306_window window;
	u16 commands;
	bool has_data;
};

/**
 * struct ssd1306_plan - a way to bring the chip up to date
 * @cost: of all steps, by the costs in the rules
 * @start_line: afterwards
 * @pointer: afterwards
 * @missed_saving: afterwards
 * @count: of steps
 * @steps: in the order in which to send them
 */
struct ssd1306_plan {
	unsigned int cost;
	unsigned int start_line;
	struct ssd1306_pointer pointer;
	unsigned int missed_saving;
	unsigned int count;
	struct ssd1306_step steps[SSD1306_MAX_STEPS];
};

/**
 * struct ssd1306_band - the stale runs of some pages, joined where they touch or overlap
 * @count: of runs
 * @runs: from left to right, each with the first and last page that it is stale in
 */
struct ssd1306_band {
	unsigned int count;
	struct ssd1306_window runs[SSD1306_MAX_RUNS];
};

/**
 * struct ssd1306_planner - working memory, so that planning allocates nothing
 * @rules: set by the caller before each plan
 * @ram: what the chip holds
 * @start_line: the one being tried
 * @target: what the RAM must hold under that start line
 * @stale: the bytes in which @ram differs from @target
 * @overhead: by the number of address bytes, what a short write costs beyond its data
 * @short_bytes: the most data that such a write has
 * @bands: one being grown by a page, and the result
 * @plans: the best so far and those being tried
 */
struct ssd1306_planner {
	struct ssd1306_plan_rules rules;
	/* private: */
	const struct ssd1306_ram *ram;
	unsigned int start_line;
	struct ssd1306_frame target;
	struct ssd1306_stale stale;
	unsigned int overhead[SSD1306_MAX_MOVE_BYTES + 1];
	unsigned int short_bytes;
	struct ssd1306_band bands[2];
	struct ssd1306_plan plans[4];
};

/* start_line.c */
const struct ssd1306_plan *ssd1306_plan_frame(struct ssd1306_planner *planner,
					      const struct ssd1306_ram *ram,
					      const struct ssd1306_frame *wanted);

/* windows.c */
struct ssd1306_plan *ssd1306_plan_windows(struct ssd1306_planner *planner,
					  const struct ssd1306_plan *keep);
const struct ssd1306_plan *ssd1306_plan_rewrite(struct ssd1306_planner *planner,
						const struct ssd1306_ram *ram,
						const struct ssd1306_window *window);

/* Notes in @ram that it is about to be sent @wanted, to be shown from @start_line on. */
static inline void ssd1306_ram_show(struct ssd1306_ram *ram, const struct ssd1306_plan_rules *rules,
				    const struct ssd1306_frame *wanted, unsigned int start_line)
{
	ssd1306_ram_compose(&ram->frame, &ram->frame, wanted, &rules->geometry,
			    rules->scanned_lines, start_line);
	ram->start_line = start_line;
}

/* Notes in @ram the addressing that @plan leaves behind. */
static inline void ssd1306_ram_follow(struct ssd1306_ram *ram, const struct ssd1306_plan *plan)
{
	ram->pointer = plan->pointer;
	ram->missed_saving = plan->missed_saving;
}

#endif
