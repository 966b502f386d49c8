// SPDX-License-Identifier: GPL-2.0-only
/* The choice of windows, modes and start line, in cases written out by hand. */

#include "core/chip/chip.h"
#include "core/plan/plan.h"
#include "support.h"

#define HORIZONTAL	SSD1306_ADDRESSING_HORIZONTAL
#define PAGE		SSD1306_ADDRESSING_PAGE
#define VERTICAL	SSD1306_ADDRESSING_VERTICAL
#define SET_WINDOW	(SSD1306_SET_COLUMNS | SSD1306_SET_PAGES)
#define SET_COLUMN	(SSD1306_SET_COLUMN_LOW | SSD1306_SET_COLUMN_HIGH)

/* First and last column, first and last page. */
#define WINDOW(x1, x2, p1, p2)	{ { x1, x2 }, { p1, p2 } }
#define WHOLE			WINDOW(0, 127, 0, 7)

struct plan_case {
	const char *name;
	struct ssd1306_costs costs;
	struct ssd1306_pointer pointer;
	const struct ssd1306_chip *chip;	/* NULL for an SSD1306 */
	struct {
		u8 x, y, width, height;
	} changes[2];
	unsigned int cost;
	struct ssd1306_step steps[3];
};

static const struct plan_case plan_cases[] = {
	{
		"no change", I2C_COSTS, { HORIZONTAL, WHOLE },
	}, {
		"a whole frame needs no commands", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 0, 0, 128, 64 } },
		.cost = 9236, .steps = { { WHOLE, 0, true } },
	}, {
		"one pixel is cheaper in page mode", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 77, 20, 1, 1 } },
		.cost = 65 + 29,
		.steps = { { WINDOW(77, 77, 2, 2),
			     SSD1306_SET_PAGE_MODE | SSD1306_SET_PAGE | SET_COLUMN, true } },
	}, {
		"a rectangle that crosses pages", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 3, 7, 5, 10 } },
		.cost = 74 + 20 + 15 * 9, .steps = { { WINDOW(3, 7, 0, 2), SET_WINDOW, true } },
	}, {
		"a short gap is sent", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 10, 0, 2, 24 }, { 14, 0, 2, 24 } },
		.cost = 74 + 20 + 18 * 9, .steps = { { WINDOW(10, 15, 0, 2), SET_WINDOW, true } },
	}, {
		"a long gap is not, and the pages still hold", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 10, 0, 2, 24 }, { 15, 0, 2, 24 } },
		.cost = 74 + 74 + 47 + 74,
		.steps = { { WINDOW(10, 11, 0, 2), SET_WINDOW, true },
			   { WINDOW(15, 16, 0, 2), SSD1306_SET_COLUMNS, true } },
	}, {
		"on SPI the same gap is cheaper than two transfers", SPI_COSTS,
		{ HORIZONTAL, WHOLE },
		.changes = { { 10, 0, 2, 24 }, { 15, 0, 2, 24 } },
		.cost = 248 + 200 + 21 * 8, .steps = { { WINDOW(10, 16, 0, 2), SET_WINDOW, true } },
	}, {
		"opposite corners", I2C_COSTS, { HORIZONTAL, WHOLE },
		.changes = { { 0, 0, 8, 24 }, { 120, 40, 8, 24 } },
		.cost = 2 * (74 + 20 + 24 * 9),
		.steps = { { WINDOW(0, 7, 0, 2), SET_WINDOW, true },
			   { WINDOW(120, 127, 5, 7), SET_WINDOW, true } },
	}, {
		"the last window is used again though a little large", I2C_COSTS,
		{ HORIZONTAL, WINDOW(8, 15, 1, 1) },
		.changes = { { 9, 8, 6, 8 } },
		.cost = 20 + 8 * 9, .steps = { { WINDOW(8, 15, 1, 1), 0, true } },
	}, {
		"an unknown mode is set", I2C_COSTS,
		{ SSD1306_ADDRESSING_UNKNOWN, WINDOW(255, 255, 255, 255) },
		.changes = { { 0, 0, 1, 1 } },
		.cost = 92 + 29,
		.steps = { { WINDOW(0, 0, 0, 0), SSD1306_SET_HORIZONTAL_MODE | SET_WINDOW, true } },
	}, {
		"page mode carries on where it stopped", I2C_COSTS,
		{ PAGE, WINDOW(8, 15, 1, 1), 8 },
		.changes = { { 16, 8, 8, 8 } },
		.cost = 20 + 8 * 9, .steps = { { WINDOW(16, 23, 1, 1), 0, true } },
	}, {
		"one nibble travels with the data", I2C_COSTS, { PAGE, WINDOW(17, 18, 1, 1), 17 },
		.changes = { { 30, 8, 1, 8 } },
		.cost = 20 + 18 + 9,
		.steps = { { WINDOW(30, 30, 1, 1), SSD1306_SET_COLUMN_LOW, true } },
	}, {
		"the page that the pointer is on goes first", I2C_COSTS,
		{ PAGE, WINDOW(17, 18, 5, 5), 17 },
		.changes = { { 100, 8, 1, 8 }, { 30, 40, 1, 8 } },
		.cost = 20 + 18 + 9 + 47 + 29,
		.steps = { { WINDOW(30, 30, 5, 5), SSD1306_SET_COLUMN_LOW, true },
			   { WINDOW(100, 100, 1, 1), SSD1306_SET_PAGE | SET_COLUMN, true } },
	}, {
		"a whole frame leaves page mode", I2C_COSTS, { PAGE, WINDOW(0, 0, 0, 0) },
		.changes = { { 0, 0, 128, 64 } },
		.cost = 92 + 9236,
		.steps = { { WHOLE, SSD1306_SET_HORIZONTAL_MODE | SET_WINDOW, true } },
	}, {
		"a chip with page mode only", I2C_COSTS, { PAGE, WINDOW(255, 255, 255, 255), 255 },
		.chip = &ssd1306_chips[SSD1306_CHIP_SH1106],
		.changes = { { 14, 7, 4, 2 } },
		.cost = 2 * (47 + 20 + 4 * 9),
		.steps = { { WINDOW(14, 17, 0, 0), SSD1306_SET_PAGE | SET_COLUMN, true },
			   { WINDOW(14, 17, 1, 1), SSD1306_SET_PAGE | SET_COLUMN, true } },
	}, {
		"an SH1107 writes a column in vertical mode", I2C_COSTS,
		{ PAGE, WINDOW(0, 127, 15, 15) }, .chip = &ssd1306_chips[SSD1306_CHIP_SH1107],
		.changes = { { 16, 0, 2, 128 } },
		.cost = 56 + 20 + 16 * 9 + 20 + 2 * 18 + 16 * 9,
		.steps = { { WINDOW(16, 16, 0, 15),
			     SSD1306_SET_VERTICAL_MODE | SSD1306_SET_PAGE | SET_COLUMN, true },
			   { WINDOW(17, 17, 0, 15), SSD1306_SET_PAGE | SSD1306_SET_COLUMN_LOW,
			     true } },
	}, {
		"and a row in page mode", I2C_COSTS, { VERTICAL, WINDOW(17, 17, 0, 15) },
		.chip = &ssd1306_chips[SSD1306_CHIP_SH1107],
		.changes = { { 0, 100, 128, 1 } },
		.cost = 56 + 20 + 128 * 9,
		.steps = { { WINDOW(0, 127, 12, 12),
			     SSD1306_SET_PAGE_MODE | SSD1306_SET_PAGE | SET_COLUMN, true } },
	},
};

KUNIT_ARRAY_PARAM_DESC(plan_cases, plan_cases, name);

struct bench {
	struct ssd1306_planner planner;
	struct ssd1306_ram ram;
	struct ssd1306_frame wanted;
};

static struct bench *make_bench(struct kunit *test, unsigned int rows)
{
	struct bench *bench = test_alloc(test, sizeof(*bench));

	bench->planner.rules = (struct ssd1306_plan_rules){
		.costs = I2C_COSTS,
		.geometry = ssd1306_chips[SSD1306_CHIP_SSD1306].geometry,
		.scanned_lines = rows,
		.frame_bytes = 16 * rows,
		.move_start_line = true,
	};
	bench->ram.pointer = (struct ssd1306_pointer){ HORIZONTAL, WHOLE };

	return bench;
}

static const struct ssd1306_plan *show(struct bench *bench)
{
	const struct ssd1306_plan *plan;

	plan = ssd1306_plan_frame(&bench->planner, &bench->ram, &bench->wanted);
	ssd1306_ram_show(&bench->ram, &bench->planner.rules, &bench->wanted, plan->start_line);
	ssd1306_ram_follow(&bench->ram, plan);

	return plan;
}

static void chooses_windows(struct kunit *test)
{
	const struct plan_case *c = test->param_value;
	struct bench *bench = make_bench(test, 64);
	const struct ssd1306_plan *plan;
	unsigned int i, x, y, count = 0;

	bench->planner.rules.costs = c->costs;
	if (c->chip)
		bench->planner.rules.geometry = c->chip->geometry;
	bench->planner.rules.scanned_lines = ssd1306_ram_lines(&bench->planner.rules.geometry);
	bench->ram.pointer = c->pointer;
	for (i = 0; i < ARRAY_SIZE(c->changes); i++)
		for (x = 0; x < c->changes[i].width; x++)
			for (y = 0; y < c->changes[i].height; y++)
				set_pixel(&bench->wanted, c->changes[i].x + x,
					  c->changes[i].y + y, 1);
	while (c->steps[count].has_data)
		count++;

	plan = show(bench);
	KUNIT_EXPECT_EQ(test, plan->cost, c->cost);
	KUNIT_ASSERT_EQ(test, plan->count, count);
	for (i = 0; i < count; i++) {
		KUNIT_EXPECT_MEMEQ(test, &plan->steps[i].window, &c->steps[i].window,
				   sizeof(c->steps[i].window));
		KUNIT_EXPECT_EQ(test, plan->steps[i].commands, c->steps[i].commands);
	}
}

/* Shows noise in the first columns, and then wants it moved up by so many rows. */
static void show_and_move(struct bench *bench, unsigned int columns, int up)
{
	u64 rows = GENMASK_ULL(bench->planner.rules.scanned_lines - 1, 0);
	struct rnd_state random;
	unsigned int x;
	u64 noise;

	prandom_seed_state(&random, 1);
	for (x = 0; x < columns; x++) {
		prandom_bytes_state(&random, &noise, sizeof(noise));
		set_column(&bench->wanted, x, noise);
	}
	show(bench);

	for (x = 0; x < columns; x++)
		set_column(&bench->wanted, x,
			   (get_column(&bench->wanted, x) & rows) >> max(up, 0) << max(-up, 0));
}

static void follows_any_scroll(struct kunit *test)
{
	int rows, up;

	for (rows = 32; rows <= 64; rows += 32) {
		for (up = -rows / 4; up <= rows / 4; up++) {
			struct bench *bench = make_bench(test, rows);
			const struct ssd1306_plan *plan;

			show_and_move(bench, 128, up);
			plan = show(bench);
			KUNIT_EXPECT_EQ(test, plan->start_line, up & 63);
			KUNIT_EXPECT_LE(test, plan->cost, DIV_ROUND_UP(abs(up), 8) * 128 * 9 + 150);
			kunit_kfree(test, bench);
		}
	}
}

static void follows_a_scroll_along_columns(struct kunit *test)
{
	struct bench *bench = make_bench(test, 128);
	unsigned int page, left, line = 0;
	struct rnd_state random;

	bench->planner.rules.geometry = ssd1306_chips[SSD1306_CHIP_SH1107].geometry;
	bench->ram.pointer.addressing = PAGE;
	prandom_seed_state(&random, 1107);
	for (page = 0; page < 16; page++)
		prandom_bytes_state(&random, bench->wanted.byte[page], 128);
	show(bench);

	for (left = 1; left <= 32; left++) {
		const struct ssd1306_plan *plan;

		for (page = 0; page < 16; page++) {
			u8 *bytes = bench->wanted.byte[page];

			memmove(bytes, bytes + left, 128 - left);
			prandom_bytes_state(&random, bytes + 128 - left, left);
		}
		plan = show(bench);
		line = (line + left) % 128;
		KUNIT_ASSERT_EQ(test, plan->start_line, line);
		KUNIT_EXPECT_LE(test, plan->cost, left * (16 * 9 + 67) + 100);
	}
}

static void short_panel_is_written_before_it_scrolls(struct kunit *test)
{
	struct bench *bench = make_bench(test, 32);
	const struct ssd1306_plan *plan;

	show_and_move(bench, 128, 8);
	set_pixel(&bench->wanted, 5, 30, 1);
	plan = show(bench);

	KUNIT_ASSERT_EQ(test, plan->count, 2);
	KUNIT_EXPECT_EQ(test, plan->steps[0].window.pages.first, 4);
	KUNIT_EXPECT_EQ(test, plan->steps[1].commands, SSD1306_SET_START_LINE);
}

static void small_saving_does_not_scroll(struct kunit *test)
{
	struct bench *bench = make_bench(test, 64);

	show_and_move(bench, 5, 8);
	KUNIT_EXPECT_EQ(test, show(bench)->start_line, 0);
}

static void forbidden_start_line_returns_to_zero(struct kunit *test)
{
	struct bench *bench = make_bench(test, 64);

	show_and_move(bench, 128, 8);
	KUNIT_ASSERT_EQ(test, show(bench)->start_line, 8);
	bench->planner.rules.move_start_line = false;
	KUNIT_EXPECT_EQ(test, show(bench)->start_line, 0);
}

static void typing_changes_to_page_mode(struct kunit *test)
{
	struct bench *bench = make_bench(test, 64);
	unsigned int x, cost = 0;

	for (x = 0; x < 128; x++) {
		set_column(&bench->wanted, x, 0x7e);
		if (x % 8 == 7) {
			cost = show(bench)->cost;
			KUNIT_EXPECT_LE(test, cost, 186);
		}
	}

	KUNIT_EXPECT_EQ(test, bench->ram.pointer.addressing, PAGE);
	KUNIT_EXPECT_EQ(test, cost, 20 + 8 * 9);
}

static void knows_the_cost_of_a_write(struct kunit *test)
{
	struct ssd1306_costs costs = I2C_COSTS;

	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 0, 0), 0);
	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 2, 1), 20 + 36 + 9);
	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 3, 1), 47 + 29);

	costs.max_bytes = 32;
	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 1, 30), 20 + 18 + 270);
	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 1, 31), 29 + 20 + 279);
	KUNIT_EXPECT_EQ(test, ssd1306_write_cost(&costs, 0, 65), 3 * 20 + 65 * 9);
}

static struct kunit_case plan_tests[] = {
	KUNIT_CASE_PARAM(chooses_windows, plan_cases_gen_params),
	KUNIT_CASE(follows_any_scroll),
	KUNIT_CASE(follows_a_scroll_along_columns),
	KUNIT_CASE(short_panel_is_written_before_it_scrolls),
	KUNIT_CASE(small_saving_does_not_scroll),
	KUNIT_CASE(forbidden_start_line_returns_to_zero),
	KUNIT_CASE(typing_changes_to_page_mode),
	KUNIT_CASE(knows_the_cost_of_a_write),
	{ }
};

static struct kunit_suite plan_suite = {
	.name = "ssd1306_plan",
	.test_cases = plan_tests,
};

kunit_test_suite(plan_suite);
