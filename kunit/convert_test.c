// SPDX-License-Identifier: GPL-2.0-only
/* Conversion: cases written out by hand, and random ones against a naive reference. */

#include <drm/drm_fourcc.h>

#include "core/picture/convert.h"
#include "support.h"

struct convert_case {
	const char *name;
	unsigned int width, height;
	bool transposed;
	struct ssd1306_source source;
	unsigned int threshold;		/* 0 for 128 */
	struct drm_rect damage;		/* empty for all */
	u64 columns[10];
};

static const struct convert_case convert_cases[] = {
	{
		"lit from half brightness up", 5, 1,
		.source = { BYTES(0x7f, 0x7f, 0x7f, 0, 0x80, 0x80, 0x80, 0, 0xff, 0xff, 0xff, 0,
				  0, 0, 0, 0xff, 0x80, 0x80, 0x80, 0),
			    20, DRM_FORMAT_XRGB8888 },
		.columns = { 0, 1, 1, 0, 1 },
	}, {
		"blue and red are dark, green is lit", 3, 1,
		.source = { BYTES(0xff, 0, 0, 0, 0, 0xff, 0, 0, 0, 0, 0xff, 0),
			    12, DRM_FORMAT_XRGB8888 },
		.columns = { 0, 1, 0 },
	}, {
		"XBGR8888 has red first", 3, 1,
		.source = { BYTES(0xff, 0, 0, 0, 0, 0xff, 0, 0, 0, 0, 0xff, 0xff),
			    12, DRM_FORMAT_XBGR8888 },
		.threshold = 50,
		.columns = { 1, 1, 0 },
	}, {
		"alpha is ignored", 2, 1,
		.source = { BYTES(0xff, 0xff, 0xff, 0, 0, 0, 0, 0xff),
			    8, DRM_FORMAT_ARGB8888 },
		.columns = { 1, 0 },
	}, {
		"a padded pitch", 1, 3,
		.source = { BYTES(0xff, 0xff, 0xff, 0, 0xff, 0, 0, 0, 0, 0xff,
				  0xff, 0xff, 0xff, 0),
			    5, DRM_FORMAT_XRGB8888 },
		.columns = { 0x05 },
	}, {
		"RGB565", 5, 1,
		.source = { BYTES(0xff, 0xff, 0, 0xf8, 0xe0, 0x07, 0xef, 0x7b, 0x10, 0x84),
			    10, DRM_FORMAT_RGB565 },
		.columns = { 1, 0, 1, 0, 1 },
	}, {
		"threshold 1 lights all but black", 3, 1,
		.source = { BYTES(0x01, 0, 0, 0, 0, 0x08),
			    6, DRM_FORMAT_RGB565 },
		.threshold = 1,
		.columns = { 1, 0, 1 },
	}, {
		"threshold 255 lights only white", 2, 1,
		.source = { BYTES(0xfe, 0xff),
			    2, DRM_FORMAT_R8 },
		.threshold = 255,
		.columns = { 0, 1 },
	}, {
		"an odd height over two pages", 1, 11,
		.source = { BYTES(0xff, 0, 0, 0, 0, 0, 0, 0xff, 0xff, 0, 0xff),
			    1, DRM_FORMAT_R8 },
		.columns = { 0x0581 },
	}, {
		"damage that crosses a page", 2, 10,
		.source = { BYTES(0xc0, 0xc0, 0xc0, 0xc0, 0xc0, 0xc0, 0xc0, 0xc0, 0xc0, 0xc0),
			    1, DRM_FORMAT_R1 },
		.damage = { 1, 6, 2, 9 },
		.columns = { 0, 0x01c0 },
	}, {
		"an offset into the framebuffer", 2, 2,
		.source = { BYTES(0xff, 0xff, 0xff, 0xff, 0, 0xff, 0xff, 0xff, 0),
			    3, DRM_FORMAT_R8, .x = 1, .y = 1 },
		.columns = { 0x2, 0x1 },
	}, {
		"R1 has its leftmost pixel in bit 7", 10, 1,
		.source = { BYTES(0xa1, 0x40),
			    2, DRM_FORMAT_R1 },
		.columns = { 1, 0, 1, 0, 0, 0, 0, 1, 0, 1 },
	}, {
		"fbdev has its leftmost pixel in bit 0", 10, 1,
		.source = { BYTES(0xa1, 0x01),
			    2, DRM_FORMAT_C1, .lsb_first = true },
		.columns = { 1, 0, 0, 0, 0, 1, 0, 1, 1, 0 },
	}, {
		"R1 panned by three bits", 7, 1,
		.source = { BYTES(0xf1, 0x40),
			    2, DRM_FORMAT_R1, .x = 3 },
		.columns = { 1, 0, 0, 0, 1, 0, 1 },
	}, {
		"transposed", 3, 2, true,
		.source = { BYTES(0xff, 0xff, 0, 0, 0, 0xff),
			    3, DRM_FORMAT_R8 },
		.columns = { 0x3, 0x4 },
	},
};

KUNIT_ARRAY_PARAM_DESC(convert_cases, convert_cases, name);

struct scene {
	struct ssd1306_canvas canvas;
	struct ssd1306_frame frame;
	struct ssd1306_frame expected;
};

static void convert(struct scene *scene, const struct ssd1306_source *source,
		    const struct ssd1306_tone *tone, const struct drm_rect *damage)
{
	ssd1306_canvas_draw(&scene->canvas, source, damage);
	ssd1306_canvas_render(&scene->canvas, tone, damage, &scene->frame);
}

static void converts(struct kunit *test)
{
	const struct convert_case *c = test->param_value;
	struct scene *scene = test_alloc(test, sizeof(*scene));
	struct ssd1306_tone tone = { .threshold = c->threshold ?: 128 };
	struct drm_rect damage = c->damage;

	scene->canvas.width = c->width;
	scene->canvas.height = c->height;
	scene->canvas.transposed = c->transposed;
	if (!drm_rect_visible(&damage))
		damage = ssd1306_canvas_rect(&scene->canvas);
	set_columns(&scene->expected, c->columns, ARRAY_SIZE(c->columns));

	convert(scene, &c->source, &tone, &damage);
	KUNIT_EXPECT_MEMEQ(test, &scene->frame, &scene->expected, sizeof(scene->frame));
}

static const u8 bayer[8][8] = {
	{  0, 32,  8, 40,  2, 34, 10, 42 },
	{ 48, 16, 56, 24, 50, 18, 58, 26 },
	{ 12, 44,  4, 36, 14, 46,  6, 38 },
	{ 60, 28, 52, 20, 62, 30, 54, 22 },
	{  3, 35, 11, 43,  1, 33,  9, 41 },
	{ 51, 19, 59, 27, 49, 17, 57, 25 },
	{ 15, 47,  7, 39, 13, 45,  5, 37 },
	{ 63, 31, 55, 23, 61, 29, 53, 21 },
};

struct format_case {
	const char *name;
	u32 format;
	unsigned int bits;
	bool lsb_first;
};

static const struct format_case format_cases[] = {
	{ "XRGB8888", DRM_FORMAT_XRGB8888, 32 },
	{ "ARGB8888", DRM_FORMAT_ARGB8888, 32 },
	{ "XBGR8888", DRM_FORMAT_XBGR8888, 32 },
	{ "ABGR8888", DRM_FORMAT_ABGR8888, 32 },
	{ "RGB565", DRM_FORMAT_RGB565, 16 },
	{ "BGRX8888", DRM_FORMAT_BGRX8888, 32 },
	{ "BGRA8888", DRM_FORMAT_BGRA8888, 32 },
	{ "RGB565, big-endian", DRM_FORMAT_RGB565 | DRM_FORMAT_BIG_ENDIAN, 16 },
	{ "R8", DRM_FORMAT_R8, 8 },
	{ "R1", DRM_FORMAT_R1, 1 },
	{ "fbdev at 1 bpp", DRM_FORMAT_C1, 1, true },
};

KUNIT_ARRAY_PARAM_DESC(format_cases, format_cases, name);

static unsigned int naive_luma(const struct ssd1306_source *source, unsigned int bits,
			       unsigned int x, unsigned int y)
{
	const u8 *p = source->pixels + (source->y + y) * source->pitch + (source->x + x) * bits / 8;
	unsigned int red, green, blue, bit = (source->x + x) % 8;

	if (bits == 1)
		return *p >> (source->lsb_first ? bit : 7 - bit) & 1 ? 255 : 0;
	if (bits == 8)
		return *p;

	if (bits == 16) {
		bool big_endian = source->format & DRM_FORMAT_BIG_ENDIAN;
		u8 low = p[big_endian], high = p[!big_endian];

		red = high >> 3;
		green = (high & 7) << 3 | low >> 5;
		blue = low & 31;
		red = red * 8 + red / 4;
		green = green * 4 + green / 16;
		blue = blue * 8 + blue / 4;
	} else if (source->format == DRM_FORMAT_BGRX8888 || source->format == DRM_FORMAT_BGRA8888) {
		red = p[1];
		green = p[2];
		blue = p[3];
	} else if (source->format == DRM_FORMAT_XBGR8888 || source->format == DRM_FORMAT_ABGR8888) {
		red = p[0];
		green = p[1];
		blue = p[2];
	} else {
		red = p[2];
		green = p[1];
		blue = p[0];
	}

	return DIV_ROUND_UP(77 * red + 150 * green + 29 * blue, 256);
}

static void naive_convert(struct scene *scene, const struct ssd1306_source *source,
			  unsigned int bits, const struct ssd1306_tone *tone,
			  const struct drm_rect *damage)
{
	int x, y;

	for (y = damage->y1; y < damage->y2; y++) {
		for (x = damage->x1; x < damage->x2; x++) {
			int column = scene->canvas.transposed ? y : x;
			int row = scene->canvas.transposed ? x : y;
			unsigned int threshold = tone->threshold;

			if (tone->dither)
				threshold = bayer[row % 8][column % 8] * 4 + 2;

			set_pixel(&scene->expected, column, row,
				  naive_luma(source, bits, x, y) >= threshold);
		}
	}
}

/* The buffer ends with its last pixel, so that KASAN sees any read beyond it. */
static void random_update(struct kunit *test, struct rnd_state *random, struct scene *scene,
			  const struct ssd1306_tone *tone)
{
	const struct format_case *c = test->param_value;
	struct ssd1306_source source = {
		.format = c->format,
		.lsb_first = c->lsb_first,
		.x = random_in(random, 0, 9),
		.y = random_in(random, 0, 3),
	};
	size_t row = DIV_ROUND_UP((source.x + scene->canvas.width) * c->bits, 8);
	size_t offset = random_in(random, 0, 7), size, i;
	struct drm_rect damage;
	u8 *buffer;

	source.pitch = row + random_in(random, 0, 9);
	size = offset + (source.y + scene->canvas.height - 1) * source.pitch + row;
	buffer = test_alloc(test, size);
	prandom_bytes_state(random, buffer, size);
	/* Black and white have paths of their own, also beside other pixels. */
	for (i = 0; i + 100 < size; i += 100) {
		memset(buffer + i, 0, random_in(random, 0, 100));
		memset(buffer + i + random_in(random, 0, 80), 0xff, random_in(random, 0, 12));
	}
	source.pixels = buffer + offset;

	damage.x1 = random_in(random, 0, scene->canvas.width - 1);
	damage.y1 = random_in(random, 0, scene->canvas.height - 1);
	damage.x2 = random_in(random, damage.x1 + 1, scene->canvas.width);
	damage.y2 = random_in(random, damage.y1 + 1, scene->canvas.height);
	if (!random_in(random, 0, 3))
		damage = ssd1306_canvas_rect(&scene->canvas);

	convert(scene, &source, tone, &damage);
	naive_convert(scene, &source, c->bits, tone, &damage);
	kunit_kfree(test, buffer);
}

static void matches_naive_reference(struct kunit *test)
{
	struct scene *scene = test_alloc(test, sizeof(*scene));
	struct ssd1306_canvas *canvas = &scene->canvas;
	struct rnd_state random;
	int round, update;

	prandom_seed_state(&random, 1306);
	for (round = 0; round < 40; round++) {
		struct ssd1306_tone tone = { random_in(&random, 1, 255), round % 3 == 0 };

		memset(scene, 0, sizeof(*scene));
		canvas->width = random_in(&random, 1, SSD1306_MAX_COLUMNS);
		canvas->height = random_in(&random, 1, SSD1306_MAX_ROWS);
		if (round < 4) {
			canvas->width = SSD1306_MAX_COLUMNS;
			canvas->height = SSD1306_MAX_ROWS;
		}
		canvas->transposed = round % 2;
		if (canvas->transposed)
			swap(canvas->width, canvas->height);

		for (update = 0; update < 3; update++) {
			random_update(test, &random, scene, &tone);
			KUNIT_ASSERT_EQ_MSG(test, memcmp(&scene->frame, &scene->expected,
							 sizeof(scene->frame)), 0,
					    "round %d, update %d", round, update);
		}
	}
}

/* What a program stores as a number in the host's byte order is the colour that it means. */
static void converts_host_order_pixels(struct kunit *test)
{
	/* Only green is above the threshold, and swapped bytes would show another pattern. */
	static const u32 words[9] = { 0xff00, 0xff0000, 0xff, 0xff000000, 0xff00, [8] = 0xff00 };
	static const u16 halves[9] = { 0x07e0, 0xf800, 0x001f, 0xe007, 0x07e0, [8] = 0x07e0 };
	static const u64 columns[9] = { 1, 0, 0, 0, 1, 0, 0, 0, 1 };
	const struct ssd1306_source sources[] = {
		{ .pixels = (const u8 *)words, .format = DRM_FORMAT_HOST_XRGB8888 },
		{ .pixels = (const u8 *)words, .format = DRM_FORMAT_HOST_ARGB8888 },
		{ .pixels = (const u8 *)halves, .format = DRM_FORMAT_HOST_RGB565 },
	};
	struct scene *scene = test_alloc(test, sizeof(*scene));
	struct ssd1306_tone tone = { .threshold = 128 };
	struct drm_rect row = { 0, 0, 9, 1 };
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(sources); i++) {
		memset(scene, 0, sizeof(*scene));
		set_columns(&scene->expected, columns, ARRAY_SIZE(columns));
		convert(scene, &sources[i], &tone, &row);
		KUNIT_EXPECT_MEMEQ(test, &scene->frame, &scene->expected, sizeof(scene->frame));
	}
}

/* A brighter grey only adds pixels, so a small change of the picture stays small. */
static void dither_grows_with_grey(struct kunit *test)
{
	struct scene *scene = test_alloc(test, sizeof(*scene));
	struct ssd1306_tone tone = { .threshold = 128, .dither = 1 };
	struct drm_rect all = { 0, 0, 8, 8 };
	u8 row[8];
	struct ssd1306_source source = { .pixels = row, .format = DRM_FORMAT_R8 };
	unsigned int grey, x;

	for (grey = 0; grey < 256; grey++) {
		unsigned int lit = 0;

		memset(row, grey, sizeof(row));
		scene->expected = scene->frame;
		convert(scene, &source, &tone, &all);

		for (x = 0; x < 8; x++) {
			u64 now = get_column(&scene->frame, x);

			lit += hweight64(now);
			KUNIT_ASSERT_EQ(test, get_column(&scene->expected, x) & ~now, 0);
		}
		KUNIT_ASSERT_EQ(test, lit, (grey + 2) / 4);
	}
}

static struct kunit_case convert_tests[] = {
	KUNIT_CASE_PARAM(converts, convert_cases_gen_params),
	KUNIT_CASE_PARAM(matches_naive_reference, format_cases_gen_params),
	KUNIT_CASE(converts_host_order_pixels),
	KUNIT_CASE(dither_grows_with_grey),
	{ }
};

static struct kunit_suite convert_suite = {
	.name = "ssd1306_convert",
	.test_cases = convert_tests,
};

kunit_test_suite(convert_suite);
