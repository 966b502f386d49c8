// SPDX-License-Identifier: GPL-2.0-only
/* Refresh rates, dimming and scroll commands, against the datasheets' figures. */

#include "core/chip/command.h"
#include "core/chip/description.h"
#include "support.h"

struct chip_case {
	const char *name;
	const struct ssd1306_model *model;
	u32 reset_hz;
	unsigned int sideways_length, diagonal_length;
	const char *sideways, *diagonal;
};

/* Scrolls are to the left, of pages 1 to 2, every 3 frames; diagonally by 5 rows below 8. */
static const struct chip_case chip_cases[] = {
	{ "ssd1306", SSD1306_MODEL(SSD1306), 107, 8, 10,
	  "\x27\x00\x01\x04\x02\x00\xff\x2f", "\xa3\x08\x38\x2a\x00\x01\x04\x02\x05\x2f" },
	{ "ssd1306b", SSD1306_MODEL(SSD1306B), 107, 8, 10,
	  "\x27\x00\x01\x04\x02\x00\x7f\x2f", "\xa3\x08\x38\x2a\x00\x01\x04\x02\x05\x2f" },
	{ "ssd1315", SSD1306_MODEL(SSD1315), 104, 8, 12,
	  "\x27\x00\x01\x04\x02\x00\x7f\x2f", "\xa3\x08\x38\x2a\x01\x01\x04\x02\x05\x00\x7f\x2f" },
	{ "ssd1309", SSD1306_MODEL(SSD1309), 102, 9, 12,
	  "\x27\x00\x01\x05\x02\x00\x00\x7f\x2f",
	  "\xa3\x08\x38\x2a\x01\x01\x05\x02\x05\x00\x7f\x2f" },
	{ "ssd1305", SSD1306_MODEL(SSD1305), 104, 6, 10,
	  "\x27\x01\x01\x04\x02\x2f", "\xa3\x08\x38\x2a\x01\x01\x04\x02\x05\x2f" },
	{ "sh1106", SSD1306_MODEL(SH1106), 104 },
	{ "sh1107", SSD1306_MODEL(SH1107), 104 },
};

KUNIT_ARRAY_PARAM_DESC(chip_cases, chip_cases, name);

static struct ssd1306_description *describe(struct kunit *test)
{
	struct ssd1306_description *d = test_alloc(test, sizeof(*d));
	const struct chip_case *c = test->param_value;

	KUNIT_ASSERT_EQ(test, ssd1306_describe(d, NULL, c->model, 0), 0);
	if (d->panel.height < 64) {
		d->panel.height = 64;
		d->panel.scanned_lines = 64;
	}

	return d;
}

static void refreshes_at_the_datasheets_rate(struct kunit *test)
{
	const struct chip_case *c = test->param_value;
	struct ssd1306_description *d = describe(test);
	struct ssd1306_settings *settings = &d->controls.chip;
	u32 hz;

	settings->oscillator = d->panel.chip->reset_oscillator;
	KUNIT_EXPECT_EQ(test, (ssd1306_refresh_millihz(&d->panel, settings) + 500) / 1000,
			c->reset_hz);

	for (hz = 10; hz <= 140; hz += 10) {
		int miss;

		ssd1306_choose_refresh(&d->panel, settings, hz * 1000);
		miss = ssd1306_refresh_millihz(&d->panel, settings) - hz * 1000;
		KUNIT_EXPECT_LE(test, abs(miss), hz * 40);
	}
}

static void no_register_gets_brighter_as_brightness_falls(struct kunit *test)
{
	struct ssd1306_description *d = describe(test);
	struct ssd1306_settings dim = { .brightness = 1 }, bright = { };

	d->panel.precharge[1] = 15;
	KUNIT_EXPECT_EQ(test, ssd1306_precharge(&d->panel, &dim, 1),
			ssd1306_has(&d->panel, SSD1306_BLINKS) ? 15 : 1);
	KUNIT_EXPECT_EQ(test, ssd1306_vcomh(&d->panel, &dim), d->panel.chip->vcomh);

	dim.deep_dim = 1;
	bright.deep_dim = 1;
	KUNIT_EXPECT_EQ(test, ssd1306_precharge(&d->panel, &dim, 0), 1);
	KUNIT_EXPECT_EQ(test, ssd1306_precharge(&d->panel, &dim, 1), 1);
	KUNIT_EXPECT_LT(test, ssd1306_vcomh(&d->panel, &dim), d->panel.chip->vcomh);

	for (; dim.brightness < 255; dim.brightness++) {
		bright.brightness = dim.brightness + 1;
		KUNIT_ASSERT_LE(test, ssd1306_precharge(&d->panel, &dim, 1),
				ssd1306_precharge(&d->panel, &bright, 1));
		KUNIT_ASSERT_LE(test, ssd1306_vcomh(&d->panel, &dim),
				ssd1306_vcomh(&d->panel, &bright));
	}
	KUNIT_EXPECT_EQ(test, ssd1306_precharge(&d->panel, &bright, 1), 15);
}

static void scrolls_in_its_own_dialect(struct kunit *test)
{
	const struct chip_case *c = test->param_value;
	struct ssd1306_description *d = describe(test);
	struct ssd1306_commands sideways = { }, diagonal = { };
	struct ssd1306_settings settings = {
		.scroll = SSD1306_SCROLL_LEFT,
		.scroll_first_page = 1,
		.scroll_last_page = 2,
		.scroll_interval = 3,
		.scroll_fixed_rows = 8,
	};

	KUNIT_ASSERT_EQ(test, !d->panel.chip->sideways, !c->sideways);
	if (!c->sideways)
		return;

	ssd1306_add_scroll(&sideways, &d->panel, &settings);
	settings.scroll_rows = 5;
	ssd1306_add_scroll(&diagonal, &d->panel, &settings);

	KUNIT_ASSERT_EQ(test, sideways.length, c->sideways_length);
	KUNIT_EXPECT_MEMEQ(test, sideways.bytes, c->sideways, sideways.length);
	KUNIT_ASSERT_EQ(test, diagonal.length, c->diagonal_length);
	KUNIT_EXPECT_MEMEQ(test, diagonal.bytes, c->diagonal, diagonal.length);
}

static struct kunit_case chip_tests[] = {
	KUNIT_CASE_PARAM(refreshes_at_the_datasheets_rate, chip_cases_gen_params),
	KUNIT_CASE_PARAM(no_register_gets_brighter_as_brightness_falls, chip_cases_gen_params),
	KUNIT_CASE_PARAM(scrolls_in_its_own_dialect, chip_cases_gen_params),
	{ }
};

static struct kunit_suite chip_suite = {
	.name = "ssd1306_chip",
	.test_cases = chip_tests,
};

kunit_test_suite(chip_suite);
