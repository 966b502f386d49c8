/* SPDX-License-Identifier: GPL-2.0-only */
/* From two frames and a bus's prices to the cheapest windows and start line. */

#ifndef SSD1306_PLAN_H
#define SSD1306_PLAN_H

#include "picture/frame.h"
#include "plan/pointer.h"
#include "plan/prices.h"

/* Windows that share a page have a column between them; the start line adds one. */
#define SSD1306_MAX_STEPS	(SSD1306_MAX_PAGES * SSD1306_MAX_COLUMNS / 2 + 1)

/**
 * struct ssd1306_ram - what the chip holds
 * @frame: its RAM
 * @start_line: the RAM row that is shown on top
 * @pointer: its addressing
 * @missed_saving: what the other addressing mode would lately have saved
 */
struct ssd1306_ram {
	struct ssd1306_frame frame;
	unsigned int start_line;
	struct ssd1306_pointer pointer;
	unsigned int missed_saving;
};

/**
 * struct ssd1306_plan_rules - what a plan must respect
 * @prices: of the bus
 * @columns: the width of the RAM
 * @rows: how many rows are shown; the others may hold anything
 * @frame_bytes: of a whole picture, which may be narrower than the RAM
 * @page_mode_only: the chip has no other addressing
 * @move_start_line: the start line may move; otherwise it returns to 0
 */
struct ssd1306_plan_rules {
	struct ssd1306_prices prices;
	unsigned int columns;
	unsigned int rows;
	unsigned int frame_bytes;
	bool page_mode_only;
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
 * @cost: of all steps, by the prices in the rules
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
 * struct ssd1306_planner - working memory, so that planning allocates nothing
 * @rules: set by the caller before each plan
 * @ram: what the chip holds
 * @start_line: the one being tried
 * @stale: for each column, a bit for each page that must be written; then zeroes,
 *	since it is read a word at a time
 * @bounds: the smallest window around all that is stale
 * @plans: the best so far and those being tried
 */
struct ssd1306_planner {
	struct ssd1306_plan_rules rules;
	/* private: */
	const struct ssd1306_ram *ram;
	unsigned int start_line;
	u8 stale[SSD1306_MAX_COLUMNS + sizeof(u64)];
	struct ssd1306_window bounds;
	struct ssd1306_plan plans[4];
};

const struct ssd1306_plan *ssd1306_plan_frame(struct ssd1306_planner *planner,
					      const struct ssd1306_ram *ram,
					      const struct ssd1306_frame *wanted);
const struct ssd1306_plan *ssd1306_plan_rewrite(struct ssd1306_planner *planner,
						const struct ssd1306_ram *ram,
						const struct ssd1306_window *window);
void ssd1306_ram_show(struct ssd1306_ram *ram, const struct ssd1306_plan_rules *rules,
		      const struct ssd1306_frame *wanted, unsigned int start_line);
void ssd1306_ram_follow(struct ssd1306_ram *ram, const struct ssd1306_plan *plan);
unsigned int ssd1306_step_data(const struct ssd1306_step *step, const struct ssd1306_frame *ram,
			       u8 *data);

#endif
