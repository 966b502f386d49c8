// SPDX-License-Identifier: GPL-2.0-only
/* Plans for random frames, sent to the emulator's model and judged on its glass. */

#include <linux/sched.h>

#include "rig.h"

#define FRAMES	300

static const struct rig_module model_cases[] = {
	{ "128x64 on I2C", SSD1306_MODEL(SSD1306), "128x64", I2C_COSTS },
	{ "128x64 on SPI", SSD1306_MODEL(SSD1306), "128x64", SPI_COSTS },
	{ "128x64 on SMBus", SSD1306_MODEL(SSD1306), "128x64", { 9, 20, 18, 32 } },
	{ "128x64 on a parallel bus", SSD1306_MODEL(SSD1309), "128x64", { 1, 1, 1, 2000 } },
	{ "128x32 on I2C", SSD1306_MODEL(SSD1306_128X32), "128x32", I2C_COSTS },
	{ "96x16 on 3-wire SPI", SSD1306_MODEL(SSD1306_96X16), "96x16", { 9, 200, 9, 2000 } },
	{ "72x40 on I2C", SSD1306_MODEL(SSD1315_72X40), "72x40", I2C_COSTS },
	{ "SH1106 on I2C", SSD1306_MODEL(SH1106), "128x64", I2C_COSTS },
	{ "SSD1305 on SPI", SSD1306_MODEL(SSD1305), "128x32", SPI_COSTS },
	{ "SH1107 on I2C", SSD1306_MODEL(SH1107), "128x128", I2C_COSTS },
	{ "SH1107, Waveshare's", SSD1306_MODEL(SH1107_WAVESHARE), "waveshare", SPI_COSTS },
	{ "SH1107, landscape", SSD1306_MODEL(SH1107_128X64), "128x64", I2C_COSTS },
	{ "SH1107, M5Stack's", SSD1306_MODEL(SH1107_M5STACK), "m5stack", { 9, 20, 18, 32 } },
	{ "SH1107, 80x128", SSD1306_MODEL(SH1107_80X128), "80x128", { 1, 1, 1, 2000 } },
};

KUNIT_ARRAY_PARAM_DESC(model_cases, model_cases, name);

/* With no repair and no limit on a transfer, so that all traffic is the planner's. */
static struct rig *make_rig(struct kunit *test)
{
	struct rig *rig = rig_create(test, test->param_value, 400000);

	rig->bus.read = NULL;
	rig->health.repair.period_ms = 0;
	rig->wanted.controls.max_transfer = 0;
	rig->wanted.controls.start_line_scroll = 1;

	return rig;
}

static void scribble(struct rnd_state *random, struct ssd1306_frame *picture,
		     const struct ssd1306_panel *panel, unsigned int reach)
{
	unsigned int left = random_in(random, 0, panel->width - 1);
	unsigned int top = random_in(random, 0, panel->height - 1);
	unsigned int right = min(left + random_in(random, 1, reach), panel->width);
	unsigned int bottom = min(top + random_in(random, 1, reach), panel->height);
	unsigned int x, y;

	for (x = left; x < right; x++)
		for (y = top; y < bottom; y++)
			set_pixel(picture, x, y, prandom_u32_state(random) & 1);
}

/* Moves the picture by fewer than eight pixels, so many times. */
static void scroll_picture(struct rig *rig, int step, unsigned int times)
{
	struct ssd1306_placement where = ssd1306_placement(&rig->description.panel);
	bool sideways = rig->description.panel.chip->geometry.scans_columns;
	struct ssd1306_shift shift = { sideways ? step : 0, sideways ? 0 : step };

	where.first_column = 0;
	while (times--) {
		ssd1306_place(&rig->health.link.placed, &rig->wanted.frame, &where, shift);
		rig->wanted.frame = rig->health.link.placed;
	}
}

/* Dots, patches, scrolls, noise, combs and blank frames, or several at once. */
static void change_picture(struct rnd_state *random, struct rig *rig, unsigned int kind)
{
	const struct ssd1306_panel *panel = &rig->description.panel;
	unsigned int page, x, count, step = random_in(random, 1, 7);

	if (kind == 1 || kind == 2)
		scroll_picture(rig, kind == 1 ? step : -step, random_in(random, 1, 3));

	for (page = 0; page < panel->height / 8; page++) {
		u8 *bytes = rig->wanted.frame.byte[page];

		if (kind == 0)
			prandom_bytes_state(random, bytes, panel->width);
		else if (kind == 4 && step < 3)
			memset(bytes, 0, panel->width);
		for (x = 0; kind == 3 && x < panel->width; x += step + 1)
			bytes[x] = ~bytes[x];
	}

	for (count = random_in(random, 0, kind == 5 ? 60 : 3); count; count--)
		scribble(random, &rig->wanted.frame, panel,
			 kind == 6 ? 100 : kind == 5 ? 2 : 16);
}

/* What a naive driver would pay from the chip's state: every page, at start line 0. */
static unsigned int whole_frame_cost(struct rig *rig)
{
	const struct ssd1306_panel *panel = &rig->description.panel;
	const struct ssd1306_geometry *geometry = &panel->chip->geometry;
	struct ssd1306_window window = {
		ssd1306_glass_columns(panel), { 0, (panel->height - 1) / 8 },
	};
	struct ssd1306_link *link = &rig->health.link;
	unsigned int cost;

	/* Columns beside the glass go round with the start line, and must be black. */
	if (geometry->scans_columns)
		window.columns = (struct ssd1306_span){ 0, panel->scanned_lines - 1 };

	cost = ssd1306_plan_rewrite(link->planner, &link->ram, &window)->cost;
	if (rig->health.link.ram.start_line && ssd1306_has_hidden_lines(panel))
		cost += ssd1306_write_cost(&rig->bus.costs, geometry->start_line_bytes, 0);

	return cost;
}

static void show(struct rig *rig)
{
	rig->clocks = 0;
	rig_work(rig);
}

static void random_frames_reach_the_glass(struct kunit *test)
{
	struct rig *rig = make_rig(test);
	unsigned int frame, scrolled = 0, paged = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1315);
	show(rig);

	for (frame = 0; frame < FRAMES; frame++) {
		unsigned int whole = whole_frame_cost(rig), line = rig->health.link.ram.start_line;

		change_picture(&random, rig, random_in(&random, 0, 9));
		show(rig);

		KUNIT_ASSERT_EQ_MSG(test, rig->model.complaint_count, 0, "frame %u: %s", frame,
				    rig->model.complaints[0].text);
		KUNIT_ASSERT_TRUE_MSG(test, rig_glass_is_right(rig), "frame %u", frame);
		KUNIT_ASSERT_LE_MSG(test, rig->clocks, whole, "frame %u", frame);

		scrolled += line != rig->health.link.ram.start_line;
		paged += rig->health.link.ram.pointer.addressing == SSD1306_ADDRESSING_PAGE;
		show(rig);
		KUNIT_ASSERT_EQ(test, rig->clocks, 0);
		cond_resched();
	}

	KUNIT_EXPECT_GT(test, scrolled, 0);
	kunit_info(test, "%u frames moved the start line, %u used page mode", scrolled, paged);
}

static void repair_step(struct kunit *test, struct rig *rig, unsigned int step)
{
	step %= SSD1306_REPAIR_STEPS;
	KUNIT_ASSERT_EQ(test, ssd1306_send_repair(&rig->health.link, step, true), 0);
}

/* Wherever in a round the power fails, one more round puts everything right. */
static void one_round_of_repair_undoes_a_brown_out(struct kunit *test)
{
	struct rig *rig = make_rig(test);
	unsigned int phase, step;
	struct rnd_state random;

	prandom_seed_state(&random, 1309);
	change_picture(&random, rig, 0);

	for (phase = 0; phase < SSD1306_REPAIR_STEPS; phase++) {
		change_picture(&random, rig, random_in(&random, 0, 9));
		set_pixel(&rig->wanted.frame, 0, 0, 1);
		show(rig);
		repair_step(test, rig, phase);
		KUNIT_ASSERT_TRUE(test, rig_glass_is_right(rig));

		rig_strike(rig, FAULT_BROWNOUT, 0);
		rig_run(rig, SSD1306_RC_RESET_MS);
		KUNIT_ASSERT_FALSE(test, rig_glass_is_right(rig));

		for (step = 0; step < SSD1306_REPAIR_STEPS; step++)
			repair_step(test, rig, phase + 1 + step);
		KUNIT_ASSERT_TRUE_MSG(test, rig_glass_is_right(rig), "phase %u", phase);
	}
}

static struct kunit_case model_tests[] = {
	KUNIT_CASE_PARAM(random_frames_reach_the_glass, model_cases_gen_params),
	KUNIT_CASE_PARAM(one_round_of_repair_undoes_a_brown_out, model_cases_gen_params),
	{ }
};

static struct kunit_suite model_suite = {
	.name = "ssd1306_plan_model",
	.test_cases = model_tests,
};

kunit_test_suite(model_suite);
