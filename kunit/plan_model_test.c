// SPDX-License-Identifier: GPL-2.0-only
/* Plans for random frames, sent to the emulator's model and judged on its glass. */

#include <linux/sched.h>

#include "chip/props.h"
#include "emulator/model/model.h"
#include "flush/link.h"
#include "picture/place.h"
#include "support.h"

#define FRAMES	500

struct model_case {
	const char *name;
	const struct ssd1306_model *model;
	const char *glass;
	struct ssd1306_prices prices;
};

static const struct model_case model_cases[] = {
	{ "128x64 on I2C", SSD1306_MODEL(SSD1306), "128x64", I2C_PRICES },
	{ "128x64 on SPI", SSD1306_MODEL(SSD1306), "128x64", SPI_PRICES },
	{ "128x64 on SMBus", SSD1306_MODEL(SSD1306), "128x64", { 9, 20, 18, 32 } },
	{ "128x64 on a parallel bus", SSD1306_MODEL(SSD1309), "128x64", { 1, 1, 1, 2000 } },
	{ "128x32 on I2C", SSD1306_MODEL(SSD1306_128X32), "128x32", I2C_PRICES },
	{ "96x16 on 3-wire SPI", SSD1306_MODEL(SSD1306_96X16), "96x16", { 9, 200, 9, 2000 } },
	{ "72x40 on I2C", SSD1306_MODEL(SSD1315_72X40), "72x40", I2C_PRICES },
	{ "SH1106 on I2C", SSD1306_MODEL(SH1106), "128x64", I2C_PRICES },
	{ "SSD1305 on SPI", SSD1306_MODEL(SSD1305), "128x32", SPI_PRICES },
};

KUNIT_ARRAY_PARAM_DESC(model_cases, model_cases, name);

struct rig {
	struct ssd1306_bus bus;
	struct model model;
	unsigned int cost;
	struct ssd1306_description description;
	struct ssd1306_link link;
	struct ssd1306_frame picture;
	struct ssd1306_frame placed;
	struct ssd1306_planner planner;
	struct model_picture glass;
};

static int write_to_model(struct ssd1306_bus *bus, const struct ssd1306_write *write)
{
	struct rig *rig = container_of(bus, struct rig, bus);

	model_advance(&rig->model, ktime_get_ns());
	model_commands(&rig->model, write->commands, write->command_count);
	if (write->data_count)
		model_data(&rig->model, write->data, write->data_count);
	rig->cost += ssd1306_write_cost(&bus->prices, write->command_count, write->data_count);

	return 0;
}

static struct rig *make_rig(struct kunit *test, const struct model_case *c)
{
	struct rig *rig = test_alloc(test, sizeof(*rig));
	struct model_module module;

	KUNIT_ASSERT_EQ(test, model_describe(&module, c->model->chip->name, c->glass), 0);
	module.rc_reset_ms = 0;
	module.needs_reset = false;
	model_init(&rig->model, &module, 1);

	KUNIT_ASSERT_EQ(test, ssd1306_describe(&rig->description, NULL, c->model, 0), 0);
	rig->bus.prices = c->prices;
	rig->bus.write = write_to_model;
	ssd1306_link_init(&rig->link, &rig->bus, &rig->description.panel);

	return rig;
}

static u64 random_column(struct rnd_state *random)
{
	return (u64)prandom_u32_state(random) << 32 | prandom_u32_state(random);
}

static void scribble(struct rnd_state *random, u64 *column, const struct ssd1306_panel *panel,
		     unsigned int reach)
{
	unsigned int x = random_in(random, 0, panel->width - 1);
	unsigned int y = random_in(random, 0, panel->height - 1);
	unsigned int end = x + random_in(random, 1, reach);
	u64 rows = GENMASK_ULL(random_in(random, 0, min(reach, 63U)), 0) << y;

	for (; x < end && x < panel->width; x++)
		column[x] ^= random_column(random) & rows;
}

/* Dots, patches, scrolls, noise, combs and blank frames, or several at once. */
static void change_picture(struct rnd_state *random, u64 *column, const struct ssd1306_panel *panel)
{
	unsigned int kind = random_in(random, 0, 9), step = random_in(random, 1, 20);
	unsigned int x, count;

	for (x = 0; x < panel->width; x++) {
		if (kind == 0)
			column[x] = random_column(random);
		else if (kind == 1)
			column[x] >>= step;
		else if (kind == 2)
			column[x] <<= step;
		else if (kind == 3 && x % (step / 4 + 2) == 0)
			column[x] = ~column[x];
		else if (kind == 4 && step < 5)
			column[x] = 0;
	}

	for (count = random_in(random, 0, kind == 5 ? 60 : 3); count; count--)
		scribble(random, column, panel, kind == 6 ? 100 : kind == 5 ? 2 : 16);

	for (x = 0; x < panel->width; x++)
		column[x] &= GENMASK_ULL(panel->height - 1, 0);
}

/* What a naive driver would pay from the chip's state: every page, at start line 0. */
static unsigned int whole_frame_cost(struct rig *rig)
{
	const struct ssd1306_panel *panel = &rig->description.panel;
	struct ssd1306_window window = {
		{ panel->first_column, panel->first_column + panel->width - 1 },
		{ 0, (panel->height - 1) / 8 },
	};
	unsigned int cost;

	rig->planner.rules = rig->link.planner.rules;
	cost = ssd1306_plan_rewrite(&rig->planner, &rig->link.ram, &window)->cost;
	if (rig->link.ram.start_line && panel->height < 64)
		cost += ssd1306_write_cost(&rig->bus.prices, 1, 0);

	return cost;
}

static void show(struct kunit *test, struct rig *rig)
{
	const struct ssd1306_panel *panel = &rig->description.panel;

	rig->cost = 0;
	ssd1306_place(&rig->placed, &rig->picture, panel, (struct ssd1306_shift){ });
	KUNIT_ASSERT_EQ(test, ssd1306_link_show(&rig->link, &rig->placed,
						&rig->description.controls), 0);
	model_advance(&rig->model, ktime_get_ns());
}

static bool glass_is_right(struct rig *rig)
{
	unsigned int x;

	model_glass(&rig->model, &rig->glass);
	for (x = 0; x < rig->description.panel.width; x++)
		if (rig->glass.column[x][0] != rig->picture.column[x])
			return false;

	return true;
}

static void random_frames_reach_the_glass(struct kunit *test)
{
	struct rig *rig = make_rig(test, test->param_value);
	unsigned int frame, scrolled = 0, paged = 0;
	struct rnd_state random;

	prandom_seed_state(&random, 1315);
	show(test, rig);

	for (frame = 0; frame < FRAMES; frame++) {
		unsigned int whole = whole_frame_cost(rig), line = rig->link.ram.start_line;

		change_picture(&random, rig->picture.column, &rig->description.panel);
		show(test, rig);

		KUNIT_ASSERT_EQ_MSG(test, rig->model.complaint_count, 0, "frame %u: %s", frame,
				    rig->model.complaints[0].text);
		KUNIT_ASSERT_TRUE_MSG(test, glass_is_right(rig), "frame %u", frame);
		KUNIT_ASSERT_LE_MSG(test, rig->cost, whole, "frame %u", frame);

		scrolled += line != rig->link.ram.start_line;
		paged += rig->link.ram.pointer.addressing == SSD1306_ADDRESSING_PAGE;
		show(test, rig);
		KUNIT_ASSERT_EQ(test, rig->cost, 0);
		cond_resched();
	}

	KUNIT_EXPECT_GT(test, scrolled, 0);
	kunit_info(test, "%u frames moved the start line, %u used page mode", scrolled, paged);
}

/* Wherever in a round the power fails, one more round puts everything right. */
static void one_round_of_repair_mends_a_brown_out(struct kunit *test)
{
	struct rig *rig = make_rig(test, test->param_value);
	const struct ssd1306_controls *controls = &rig->description.controls;
	unsigned int phase, step;
	struct rnd_state random;

	prandom_seed_state(&random, 1309);
	prandom_bytes_state(&random, &rig->picture, sizeof(rig->picture));

	for (phase = 0; phase < SSD1306_HEAL_STEPS; phase++) {
		change_picture(&random, rig->picture.column, &rig->description.panel);
		rig->picture.column[0] |= 1;
		show(test, rig);
		KUNIT_ASSERT_EQ(test, ssd1306_link_heal(&rig->link, controls), 0);
		KUNIT_ASSERT_TRUE(test, glass_is_right(rig));

		model_cut_power(&rig->model, true);
		model_cut_power(&rig->model, false);
		KUNIT_ASSERT_FALSE(test, glass_is_right(rig));

		for (step = 0; step < SSD1306_HEAL_STEPS; step++)
			KUNIT_ASSERT_EQ(test, ssd1306_link_heal(&rig->link, controls), 0);
		KUNIT_ASSERT_TRUE_MSG(test, glass_is_right(rig), "phase %u", phase);
	}
}

static struct kunit_case model_tests[] = {
	KUNIT_CASE_PARAM(random_frames_reach_the_glass, model_cases_gen_params),
	KUNIT_CASE_PARAM(one_round_of_repair_mends_a_brown_out, model_cases_gen_params),
	{ }
};

static struct kunit_suite model_suite = {
	.name = "ssd1306_plan_model",
	.test_cases = model_tests,
};

kunit_test_suite(model_suite);
