// SPDX-License-Identifier: GPL-2.0-only
/* Offsets, and the shift against burn-in. */

#include "core/picture/place.h"
#include "support.h"

struct place_case {
	const char *name;
	u32 first_column, first_page;
	struct ssd1306_shift shift;
	u64 columns[5];
};

/* The picture is 3x16, with the columns 0x8001, 0x0002 and 0x0004. */
static const struct place_case place_cases[] = {
	{ "as it is", 0, 0, { }, { 0x8001, 0x2, 0x4 } },
	{ "offsets", 2, 1, { }, { 0, 0, 0x800100, 0x200, 0x400 } },
	{ "pages wrap round", 0, 7, { }, { 0x0100000000000080, 2ULL << 56, 4ULL << 56 } },
	{ "right and down cuts off", 1, 0, { 1, 1 }, { 0, 0, 0x2, 0x4 } },
	{ "up, across a page", 0, 0, { 0, -7 }, { 0x100 } },
	{ "left and up cuts off", 1, 0, { -1, -2 }, { 0, 0, 0x1 } },
};

KUNIT_ARRAY_PARAM_DESC(place_cases, place_cases, name);

static void places(struct kunit *test)
{
	const struct place_case *c = test->param_value;
	struct ssd1306_frame *frames = test_alloc(test, 3 * sizeof(*frames));
	struct ssd1306_frame *picture = frames, *placed = frames + 1, *expected = frames + 2;
	struct ssd1306_placement where = {
		.width = 3,
		.height = 16,
		.first_column = c->first_column,
		.first_page = c->first_page,
		.ram_pages = 8,
	};

	set_column(picture, 0, 0x8001);
	set_column(picture, 1, 0x0002);
	set_column(picture, 2, 0x0004);
	memset(placed, 0xff, sizeof(*placed));
	set_columns(expected, c->columns, ARRAY_SIZE(c->columns));

	ssd1306_place(placed, picture, &where, c->shift);
	KUNIT_EXPECT_MEMEQ(test, placed, expected, sizeof(*placed));
}

static void shift_visits_every_place_a_pixel_at_a_time(struct kunit *test)
{
	int reach, step;

	for (reach = 1; reach <= 2; reach++) {
		struct ssd1306_shift last = ssd1306_shift_at(0, reach);
		int side = 2 * reach + 1;
		u32 visited = 0;

		KUNIT_EXPECT_EQ(test, last.x | last.y, 0);
		for (step = 1; step < 100; step++) {
			struct ssd1306_shift now = ssd1306_shift_at(step, reach);

			KUNIT_ASSERT_EQ(test, abs(now.x - last.x) + abs(now.y - last.y), 1);
			KUNIT_ASSERT_TRUE(test, abs(now.x) <= reach && abs(now.y) <= reach);
			visited |= BIT((now.y + reach) * side + now.x + reach);
			last = now;
		}
		KUNIT_EXPECT_EQ(test, hweight32(visited), side * side);
	}
}

static struct kunit_case place_tests[] = {
	KUNIT_CASE_PARAM(places, place_cases_gen_params),
	KUNIT_CASE(shift_visits_every_place_a_pixel_at_a_time),
	{ }
};

static struct kunit_suite place_suite = {
	.name = "ssd1306_place",
	.test_cases = place_tests,
};

kunit_test_suite(place_suite);
