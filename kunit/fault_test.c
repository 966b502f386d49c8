// SPDX-License-Identifier: GPL-2.0-only
/*
 * Once the faults stop, the glass is right within the times of Documentation/reliability.md.
 *
 * A kernel under QEMU tries a sample. tests/driver/test_faults.py builds this file as a
 * program, with other values for the two numbers below.
 */

#include <linux/sched.h>

#include "rig.h"

/* Seeded runs, for each module at each speed. */
#ifndef FAULT_RUNS
#define FAULT_RUNS	1
#endif
/* One in so many pairs of a transfer and a kind of fault is tried. */
#ifndef FAULT_STRIDE
#define FAULT_STRIDE	997
#endif

#define LASTING_MS	2000
#define ON_SPI		{ 8, 20, 0, 2000 }, .reset = true, .spi = true

enum { SSD1306, SSD1306_RESET, SH1106, SH1106_RESET, IMPOSTOR };

static const struct rig_module modules[] = {
	{ "SSD1306", SSD1306_MODEL(SSD1306), "128x64", I2C_COSTS },
	{ "SSD1306 with reset", SSD1306_MODEL(SSD1306), "128x64", I2C_COSTS, .reset = true },
	{ "SH1106", SSD1306_MODEL(SH1106), "128x64", I2C_COSTS },
	{ "SH1106 with reset", SSD1306_MODEL(SH1106), "128x64", I2C_COSTS, .reset = true },
	{ "SH1106 sold as SSD1306", SSD1306_MODEL(SSD1306), "128x64", I2C_COSTS, "sh1106" },
	{ "SSD1305", SSD1306_MODEL(SSD1305), "128x32", I2C_COSTS },
	{ "SSD1309", SSD1306_MODEL(SSD1309), "128x64", I2C_COSTS, .reset = true },
	{ "SSD1312", SSD1306_MODEL(SSD1312), "128x64", I2C_COSTS },
	{ "SSD1315", SSD1306_MODEL(SSD1315_72X40), "72x40", I2C_COSTS, .reset = true },
	{ "SH1107", SSD1306_MODEL(SH1107_128X64), "128x64", I2C_COSTS, .reset = true },
	{ "CH1116", SSD1306_MODEL(CH1116), "128x64", I2C_COSTS },
	{ "mute SSD1306", SSD1306_MODEL(SSD1306), "128x64", I2C_COSTS, .mute = true },
	{ "mute SH1106", SSD1306_MODEL(SH1106), "128x64", I2C_COSTS, .mute = true },
	{ "SSD1306 on SPI", SSD1306_MODEL(SSD1306_128X32), "128x32", ON_SPI },
	{ "SH1106 on SPI", SSD1306_MODEL(SH1106), "128x64", ON_SPI },
	{ "SH1107 on SPI", SSD1306_MODEL(SH1107_128X64), "128x64", ON_SPI },
};

KUNIT_ARRAY_PARAM_DESC(modules, modules, name);

static const u32 speeds[] = { 10000, 100000, 400000 };

/* The time that a whole picture takes on the bus. */
static u32 frame_ms(const struct rig *rig)
{
	struct ssd1306_window used = ssd1306_link_used_ram(&rig->health.link);

	return DIV_ROUND_UP(ssd1306_window_bytes(&used) * 9 * (rig->clock_ns / 100), 10000);
}

/* Of the background repair, which a slow bus stretches. */
static u32 round_ms(const struct rig *rig)
{
	bool sh1107 = rig->description.panel.chip->geometry.scans_columns;

	if (rig->clock_ns > 10000)
		return sh1107 ? 240000 : 150000;

	return sh1107 && rig->clock_ns == 10000 ? 15000 : 9000;
}

static void draw_noise(struct rig *rig)
{
	const struct ssd1306_panel *panel = &rig->description.panel;
	unsigned int page;

	for (page = 0; page < panel->height / 8; page++)
		prandom_bytes_state(&rig->random, rig->wanted.frame.byte[page], panel->width);
}

static struct rig *make_rig(struct kunit *test, const struct rig_module *module, u32 hz)
{
	struct rig *rig = rig_create(test, module, hz);

	draw_noise(rig);

	return rig;
}

static void light(struct rig *rig)
{
	rig->wanted.active = true;
	rig_work(rig);
}

/* Two dots, a scroll by a page, another brightness, and a whole picture. */
static void update(struct rig *rig)
{
	struct ssd1306_wanted *wanted = &rig->wanted;
	unsigned int pages = rig->description.panel.height / 8;

	wanted->frame.byte[0][3] ^= 1;
	wanted->frame.byte[pages - 1][60] ^= 1;
	rig_work(rig);
	memmove(wanted->frame.byte[0], wanted->frame.byte[1],
		(pages - 1) * sizeof(wanted->frame.byte[0]));
	rig_work(rig);
	wanted->controls.chip.brightness = random_in(&rig->random, 32, 255);
	rig_work(rig);
	draw_noise(rig);
	rig_work(rig);
}

static void rewrite(struct rig *rig)
{
	rig->health.rewrite = true;
	rig_work(rig);
}

static void rest(struct rig *rig)
{
	rig_run(rig, random_in(&rig->random, 0, 3000));
}

static void blank(struct rig *rig)
{
	rig->wanted.active = false;
	rig_work(rig);
}

static bool is_unreadable(const struct rig_module *module)
{
	return module->spi || module->mute;
}

/* The limits that reliability.md lists. The driver has no say, and no loss of power is one. */
static bool beyond_repair(const struct rig *rig)
{
	const struct model *model = &rig->model;

	if (!(rig->struck & (BIT(FAULT_FLIP) | BIT(FAULT_ARBITRATION))))
		return false;

	/* A corrupted byte has switched off the pump of an SH or CH chip. */
	if (rig->wanted.active)
		return model->module.blinks && !model->module.external_vcc && !model->reg.pump_on;

	/* Every "display off" was corrupted, where that cannot be read back. */
	return rig->faults_struck > 1 &&
	       (is_unreadable(rig->module) || rig->struck & BIT(FAULT_NO_READS));
}

static u32 stated_ms(struct rig *rig)
{
	unsigned int silent = BIT(FAULT_FLIP) | BIT(FAULT_ARBITRATION);
	unsigned int unpowered = BIT(FAULT_BROWNOUT) | BIT(FAULT_UNPLUG);
	bool one = rig->fault_count == 1;
	u32 ms = 10000 + 4 * frame_ms(rig);

	if (rig->struck & silent ||
	    (rig->struck & unpowered && (is_unreadable(rig->module) || !one)))
		return round_ms(rig) + (one && rig->faults[0].kind != FAULT_UNPLUG ? 0 : ms);
	if (one && rig->faults[0].kind <= FAULT_BROWNOUT_WITHIN && rig->wanted.active)
		return 1500 + 3 * frame_ms(rig);

	return ms;
}

/* Faults that have not struck by now never do. */
static bool comes_right(struct kunit *test, struct rig *rig)
{
	enum ssd1306_state state = rig->wanted.active ? SSD1306_ON : SSD1306_OFF;
	ktime_t deadline = ktime_add_ms(rig->quiet_at, stated_ms(rig));

	rig->fault_count = 0;
	rig_run_until(rig, deadline);

	if (rig->health.state == state && (rig_glass_is_right(rig) || beyond_repair(rig)))
		return true;

	kunit_info(test, "state %s, status_read %s, faults %#x, display %s",
		   ssd1306_state_name(rig->health.state),
		   ssd1306_readback_summary(&rig->health.readback), rig->struck,
		   rig->model.lit ? "lit" : "dark");

	return false;
}

/* The worker may be under way at the deadline, so note when the glass was last written. */
static void expect_right_in(struct kunit *test, struct rig *rig, unsigned int ms)
{
	ktime_t deadline = ktime_add_ms(rig->quiet_at, ms);

	rig_run_until(rig, deadline);
	KUNIT_EXPECT_TRUE(test, rig_glass_is_right(rig));
	KUNIT_EXPECT_LE(test, rig->health.lit_at, deadline);
}

/* Tries each fault at each transfer of @act, and then does @act without one. */
static unsigned int sweep(struct kunit *test, struct rig *rig, void (*act)(struct rig *rig),
			  struct rig *before, struct rig *after)
{
	unsigned int pair = rig->transfers * FAULT_KINDS, tried = 0;

	memcpy(before, rig, sizeof(*rig));
	act(rig);
	memcpy(after, rig, sizeof(*rig));

	for (; pair < after->transfers * FAULT_KINDS; pair++) {
		if (pair % FAULT_STRIDE)
			continue;

		memcpy(rig, before, sizeof(*rig));
		rig_add_fault(rig, pair % FAULT_KINDS, pair / FAULT_KINDS, LASTING_MS);
		act(rig);
		KUNIT_ASSERT_TRUE(test, rig->struck);
		KUNIT_ASSERT_TRUE_MSG(test, comes_right(test, rig),
				      "fault %u at transfer %u, %u ns a clock", pair % FAULT_KINDS,
				      pair / FAULT_KINDS, rig->clock_ns);
		tried++;
		cond_resched();
	}
	memcpy(rig, after, sizeof(*rig));

	return tried;
}

static void tick(struct rig *rig)
{
	rig_run_until(rig, max(rig->now, rig->health.next_at) + 1);
}

static void every_fault_at_every_transfer(struct kunit *test)
{
	struct rig *copies = test_alloc(test, 2 * sizeof(*copies));
	unsigned int i, tried = 0;

	for (i = 0; i < ARRAY_SIZE(speeds); i++) {
		struct rig *rig = make_rig(test, test->param_value, speeds[i]);

		tried += sweep(test, rig, light, copies, copies + 1);
		tried += sweep(test, rig, update, copies, copies + 1);
		tried += sweep(test, rig, rewrite, copies, copies + 1);
		while (rig->health.repair.due < SSD1306_REPAIR_STEPS - 1)
			tried += sweep(test, rig, tick, copies, copies + 1);
		while (rig->health.repair.due)
			tried += sweep(test, rig, tick, copies, copies + 1);
		tried += sweep(test, rig, blank, copies, copies + 1);
	}
	kunit_info(test, "%u single faults", tried);
}

static void several_faults(struct kunit *test)
{
	static void (*const acts[])(struct rig *rig) = {
		light, light, update, update, rest, rest, rewrite, blank,
	};
	struct rig *fresh = test_alloc(test, sizeof(*fresh));
	unsigned int i, seed, count, transfer, excused = 0;

	for (i = 0; i < ARRAY_SIZE(speeds); i++) {
		struct rig *rig = make_rig(test, test->param_value, speeds[i]);
		struct rnd_state *random = &rig->random;

		memcpy(fresh, rig, sizeof(*rig));
		for (seed = 0; seed < FAULT_RUNS; seed++) {
			/* Half of the runs have their faults close together. */
			unsigned int gap = seed % 2 ? 4 : 40;

			memcpy(rig, fresh, sizeof(*rig));
			prandom_seed_state(random, seed * ARRAY_SIZE(speeds) + i);
			transfer = random_in(random, 0, 60);
			for (count = random_in(random, 2, RIG_MAX_FAULTS); count; count--) {
				transfer += random_in(random, 1, gap);
				rig_add_fault(rig, random_in(random, 0, FAULT_KINDS - 1), transfer,
					      random_in(random, 1, 6000));
			}

			light(rig);
			while (rig->transfers <= transfer)
				acts[random_in(random, 0, ARRAY_SIZE(acts) - 1)](rig);

			KUNIT_ASSERT_TRUE_MSG(test, comes_right(test, rig), "seed %u at %u Hz",
					      seed, speeds[i]);
			excused += !rig_glass_is_right(rig);
			cond_resched();
		}
	}
	kunit_info(test, "%u runs, %u at a stated limit", i * FAULT_RUNS, excused);
}

/* Whatever it answers. 0x48 is what an SH1106 says when it is off. */
static void a_healthy_panel_never_blinks(struct kunit *test)
{
	static const int answers[] = { ANSWER_CHIP, ANSWER_NAK, 0xff, 0x00, 0x48 };
	const struct rig_module *module = test->param_value;
	unsigned int i, cases = ARRAY_SIZE(answers);

	/* A chip that is sold as another has to be read. */
	if (module->chip || is_unreadable(module))
		cases = 1;

	for (i = 0; i < cases * ARRAY_SIZE(speeds); i += min(FAULT_STRIDE, 4)) {
		struct rig *rig = make_rig(test, module, speeds[i / cases]);

		if (cases > 1)
			rig->answer = answers[i % cases];
		light(rig);
		update(rig);
		rig->wanted.controls.chip.brightness = 1;
		rig_work(rig);
		rig_run(rig, round_ms(rig));
		KUNIT_EXPECT_TRUE_MSG(test, rig_glass_is_right(rig), "case %u", i);
		KUNIT_EXPECT_EQ_MSG(test, rig->model.blinks + rig->model.blackouts, 0,
				    "case %u", i);
		KUNIT_EXPECT_FALSE(test, rig->model.lit_noise);
		KUNIT_EXPECT_TRUE_MSG(test, module->chip || !rig->model.complaint_count, "%s",
				      rig->model.complaints[0].text);
	}
}

/* Wherever in a round of repair it falls. The chip's levels must come back too. */
static void a_brown_out_shows_next_to_no_noise(struct kunit *test)
{
	const struct rig_module *module = test->param_value;
	struct rig *rig = make_rig(test, module, module->spi ? 1000000 : 400000);
	struct rig *lit = test_alloc(test, sizeof(*lit));
	unsigned int transfer, end;

	rig->wanted.controls.chip.brightness = 9;
	light(rig);
	memcpy(lit, rig, sizeof(*rig));
	rig_run(rig, round_ms(rig));
	end = rig->transfers;

	for (transfer = lit->transfers; transfer < end; transfer += min(FAULT_STRIDE, 50)) {
		memcpy(rig, lit, sizeof(*rig));
		rig_add_fault(rig, FAULT_BROWNOUT, transfer, 0);
		rig_run(rig, 2 * round_ms(rig));
		KUNIT_ASSERT_TRUE_MSG(test, rig_glass_is_right(rig), "transfer %u", transfer);
		KUNIT_ASSERT_LE(test, rig->noise_ns, 100 * NSEC_PER_MSEC);
		KUNIT_ASSERT_EQ(test, rig->model.reg.precharge, lit->model.reg.precharge);
		KUNIT_ASSERT_EQ(test, rig->model.reg.vcomh, lit->model.reg.vcomh);
		KUNIT_ASSERT_EQ(test, rig->model.blinks, 0);
	}
}

/* A frame that comes meanwhile waits for one step only, unless the bus is SPI. */
static void repair_takes_little_of_the_bus(struct kunit *test)
{
	struct rig *rig = make_rig(test, test->param_value, 400000);
	unsigned int first, before, longest = 0;
	ktime_t end;

	light(rig);
	first = rig->clocks;
	end = ktime_add_ms(rig->now, 10 * RIG_REPAIR_MS + 400);
	while (rig->health.next_at < end) {
		before = rig->clocks;
		tick(rig);
		longest = max(longest, rig->clocks - before);
	}
	KUNIT_EXPECT_LE(test, rig->clocks - first, 10 * RIG_REPAIR_MS * 400 / 100);
	KUNIT_EXPECT_TRUE(test, rig->module->spi || longest < 1800);
}

/* The transfer that follows "display on" when nothing goes wrong. */
static unsigned int after_on(struct kunit *test, const struct rig_module *module)
{
	struct rig *rig = make_rig(test, module, 400000);

	light(rig);

	return rig->after_on;
}

static void a_brown_out_just_after_display_on(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SH1106_RESET], 400000);

	rig_add_fault(rig, FAULT_BROWNOUT, after_on(test, rig->module), 0);
	light(rig);
	expect_right_in(test, rig, 1500);

	rig_strike(rig, FAULT_BROWNOUT, 0);
	expect_right_in(test, rig, 1500);
}

static void a_brown_out_between_two_writes_of_lighting(struct kunit *test)
{
	static const unsigned int readable[] = { SSD1306_RESET, SH1106_RESET };
	unsigned int i, back;

	for (i = 0; i < ARRAY_SIZE(readable); i++) {
		unsigned int transfer = after_on(test, &modules[readable[i]]);

		for (back = 1; back <= 6; back++) {
			struct rig *rig = make_rig(test, &modules[readable[i]], 400000);

			rig_add_fault(rig, FAULT_BROWNOUT, transfer - back, 0);
			light(rig);
			expect_right_in(test, rig, 1500);
		}
	}
}

static void a_supply_that_cannot_light_the_glass_is_told_of(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SH1106_RESET], 400000);
	unsigned int first = after_on(test, rig->module);

	/* Each attempt is as long as the first, and loses power at the same point. */
	rig_add_fault(rig, FAULT_BROWNOUT, first, 0);
	light(rig);
	rig_add_fault(rig, FAULT_BROWNOUT, rig->after_on, 0);
	blank(rig);
	rig->transfers = 0;
	light(rig);
	KUNIT_EXPECT_EQ(test, rig->health.state, SSD1306_LOST);
	KUNIT_EXPECT_EQ(test, rig->health.error, SSD1306_WENT_DARK);
	expect_right_in(test, rig, 1500);
}

static void the_test_for_an_sh1106_is_made_again(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[IMPOSTOR], 400000);

	/* For less time than the pause before the second try. */
	rig_strike(rig, FAULT_NO_READS, 5);
	light(rig);
	KUNIT_EXPECT_TRUE(test, rig_glass_is_right(rig));

	rig = make_rig(test, &modules[IMPOSTOR], 400000);
	rig_strike(rig, FAULT_NO_READS, 20000);
	light(rig);
	KUNIT_EXPECT_FALSE(test, rig_glass_is_right(rig));
	expect_right_in(test, rig, 10000);
	KUNIT_EXPECT_EQ(test, rig->model.reg.vcomh, 0x35);
}

static void an_sh1106_is_unplugged_from_a_slow_bus(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SH1106], 10000);

	light(rig);
	rig_strike(rig, FAULT_UNPLUG, 2000);
	expect_right_in(test, rig, 10000);
}

static void a_module_that_reading_breaks_is_left_alone(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SSD1306], 400000);
	unsigned int reads;

	rig->read_breaks_write = true;
	rig->quiet_at = rig->now;
	light(rig);
	expect_right_in(test, rig, 3000);

	reads = rig->reads;
	rig_run(rig, 20000);
	blank(rig);
	light(rig);
	KUNIT_EXPECT_EQ(test, rig->reads, reads);
	KUNIT_EXPECT_TRUE(test, rig_glass_is_right(rig));
}

static void a_lost_panel_gets_the_new_transfer_limit(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SSD1306], 400000);

	rig->longest_transfer = 4;
	light(rig);
	rig_run(rig, 3000);
	KUNIT_EXPECT_EQ(test, rig->health.state, SSD1306_LOST);

	rig->wanted.controls.max_transfer = 4;
	rig->quiet_at = rig->now;
	expect_right_in(test, rig, 2000);
}

static void a_panel_that_cannot_be_darkened_stays_lost(struct kunit *test)
{
	struct rig *rig = make_rig(test, &modules[SSD1306], 400000);

	light(rig);
	rig->longest_transfer = 1;
	blank(rig);
	rig_run(rig, 60000);
	KUNIT_EXPECT_EQ(test, rig->health.state, SSD1306_LOST);

	rig->longest_transfer = 0;
	rig->quiet_at = rig->now;
	expect_right_in(test, rig, 10000);
}

static void a_lit_panel_is_taken_over_without_a_blink(struct kunit *test)
{
	struct rig *rig = make_rig(test, test->param_value, 400000);
	struct ssd1306_health *health = &rig->health;
	unsigned int transfers, resets;

	/* The driver stands in for the boot loader, and then forgets what it knew. */
	light(rig);
	memset(&health->state, 0, sizeof(*health) - offsetof(struct ssd1306_health, state));
	ssd1306_readback_reset(&health->readback);
	memset(&health->link.registers, 0, sizeof(health->link.registers));
	memset(&health->link.ram, 0, sizeof(health->link.ram));
	ssd1306_health_init(health, &rig->power, &rig->description.panel);
	transfers = rig->transfers;
	resets = rig->model.resets;

	rig->wanted.boot_picture = true;
	light(rig);
	rig_run(rig, 20000);
	KUNIT_EXPECT_EQ(test, rig->transfers, transfers);

	rig->wanted.boot_picture = false;
	draw_noise(rig);
	rig_work(rig);
	KUNIT_EXPECT_TRUE(test, rig_glass_is_right(rig));
	rig_run(rig, 2000);
	KUNIT_EXPECT_EQ(test, rig->model.blinks + rig->model.blackouts, 0);
	KUNIT_EXPECT_EQ(test, rig->model.resets, resets);

	rig_strike(rig, FAULT_BROWNOUT, 0);
	expect_right_in(test, rig, is_unreadable(rig->module) ? round_ms(rig) : 1500);
}

static struct kunit_case fault_tests[] = {
	KUNIT_CASE(a_brown_out_just_after_display_on),
	KUNIT_CASE(a_brown_out_between_two_writes_of_lighting),
	KUNIT_CASE(a_supply_that_cannot_light_the_glass_is_told_of),
	KUNIT_CASE(the_test_for_an_sh1106_is_made_again),
	KUNIT_CASE(an_sh1106_is_unplugged_from_a_slow_bus),
	KUNIT_CASE(a_module_that_reading_breaks_is_left_alone),
	KUNIT_CASE(a_lost_panel_gets_the_new_transfer_limit),
	KUNIT_CASE(a_panel_that_cannot_be_darkened_stays_lost),
	KUNIT_CASE_PARAM(a_lit_panel_is_taken_over_without_a_blink, modules_gen_params),
	KUNIT_CASE_PARAM(a_healthy_panel_never_blinks, modules_gen_params),
	KUNIT_CASE_PARAM(a_brown_out_shows_next_to_no_noise, modules_gen_params),
	KUNIT_CASE_PARAM(repair_takes_little_of_the_bus, modules_gen_params),
	KUNIT_CASE_PARAM(every_fault_at_every_transfer, modules_gen_params),
	KUNIT_CASE_PARAM(several_faults, modules_gen_params),
	{ }
};

static struct kunit_suite fault_suite = {
	.name = "ssd1306_fault",
	.test_cases = fault_tests,
};

kunit_test_suite(fault_suite);
