// SPDX-License-Identifier: GPL-2.0-only
/*
 * From a client's pixels to 1 bpp in page order, in two passes that both work
 * on 64 bits at a time: any format to luma, and luma to bits.
 */

#include <linux/compiler.h>
#include <linux/string.h>

#include <drm/drm_fourcc.h>

#include "compat/unaligned.h"
#include "core/picture/convert.h"

/* BT.601, in 256ths. Sums are rounded up, so that only black has a luma of 0. */
#define RED_WEIGHT	77
#define GREEN_WEIGHT	150
#define BLUE_WEIGHT	29
#define ROUND_UP	255

#define EACH_16(value)	(0x0001000100010001ULL * (value))
#define EACH_32(value)	(0x0000000100000001ULL * (value))

/* The weights of a 32-bit pixel's first and third byte. */
#define XRGB_WEIGHTS	(BLUE_WEIGHT << 16 | RED_WEIGHT)
#define XBGR_WEIGHTS	(RED_WEIGHT << 16 | BLUE_WEIGHT)

/* Two pixels in; their lumas out in the top byte of each half. */
static u64 xrgb8888_luma(u64 pixels, u32 weights)
{
	u32 green_weight = GREEN_WEIGHT << 8;
	u64 green;

	/* Given the constant, gcc multiplies with four shifts and additions. */
	OPTIMIZER_HIDE_VAR(green_weight);
	green = (pixels & EACH_32(0xff00)) * green_weight + EACH_32(ROUND_UP << 16);

	return (pixels & EACH_16(0xff)) * weights + green;
}

static __always_inline u32 xrgb8888_four(u64 left, u64 right, u32 weights)
{
	/* Pixels 0, 2, 1 and 3, in the top byte of each quarter. */
	u64 four = (xrgb8888_luma(left, weights) & EACH_32(0xff000000)) >> 16 |
		   (xrgb8888_luma(right, weights) & EACH_32(0xff000000));

	return four >> 8 | four >> 32;
}

/* Two pixels, the left one in the low half. */
static __always_inline u64 load_xrgb8888(const u8 *pixels, bool big_endian)
{
	if (big_endian)
		return get_unaligned_be32(pixels) | (u64)get_unaligned_be32(pixels + 4) << 32;

	return get_unaligned_le64(pixels);
}

static __always_inline void xrgb8888_row(u8 *luma, const u8 *pixels, unsigned int count,
					 bool big_endian, u32 weights)
{
	const u8 *end = luma + (count & ~7U);

	for (; luma != end; pixels += 32, luma += 8) {
		u64 a = load_xrgb8888(pixels, big_endian);
		u64 b = load_xrgb8888(pixels + 8, big_endian);
		u64 c = load_xrgb8888(pixels + 16, big_endian);
		u64 d = load_xrgb8888(pixels + 24, big_endian);

		/* Most of a picture for these panels is black. */
		if (!((a | b | c | d) & EACH_32(0xffffff))) {
			put_unaligned_le64(0, luma);
			continue;
		}

		/* Or gcc may do the sums ahead of that test. */
		barrier();
		put_unaligned_le32(xrgb8888_four(a, b, weights), luma);
		put_unaligned_le32(xrgb8888_four(c, d, weights), luma + 4);
	}

	for (count %= 8; count; count--, pixels += 4)
		*luma++ = xrgb8888_luma(big_endian ? get_unaligned_be32(pixels) :
						     get_unaligned_le32(pixels), weights) >> 24;
}

/* One colour of four pixels, widened to 8 bits so that white is 255. */
static u64 rgb565_colour(u64 pixels, unsigned int shift, unsigned int bits)
{
	u64 colour = (pixels >> shift) & EACH_16((1 << bits) - 1);

	return (colour << (8 - bits) | colour >> (2 * bits - 8)) & EACH_16(0xff);
}

/* Four pixels in; their lumas out in the top byte of each quarter. */
static u64 rgb565_luma(u64 pixels)
{
	return rgb565_colour(pixels, 11, 5) * RED_WEIGHT +
	       rgb565_colour(pixels, 5, 6) * GREEN_WEIGHT +
	       rgb565_colour(pixels, 0, 5) * BLUE_WEIGHT + EACH_16(ROUND_UP);
}

static u64 swap_byte_pairs(u64 word)
{
	return (word & EACH_16(0xff)) << 8 | ((word >> 8) & EACH_16(0xff));
}

static noinline u32 rgb565_four_colours(u64 pixels, bool big_endian)
{
	u64 four = rgb565_luma(big_endian ? swap_byte_pairs(pixels) : pixels);

	four = (four >> 8) & EACH_16(0xff);
	four |= four >> 8;

	return (four & 0xffff) | ((four >> 16) & 0xffff0000);
}

/* Pixels are nearly always black or white, and then either of their bytes is the luma. */
static __always_inline u32 rgb565_four(u64 pixels, bool big_endian)
{
	if ((pixels & EACH_16(1)) * 0xffff != pixels)
		return rgb565_four_colours(pixels, big_endian);

	return ((pixels >> 8) & 0xffff) | ((pixels >> 24) & 0xffff0000);
}

static void rgb565_row(u8 *luma, const u8 *pixels, unsigned int count, bool big_endian)
{
	for (; count >= 8; count -= 8, pixels += 16, luma += 8) {
		u64 left = get_unaligned_le64(pixels), right = get_unaligned_le64(pixels + 8);

		if (!(left | right)) {
			put_unaligned_le64(0, luma);
			continue;
		}

		put_unaligned_le32(rgb565_four(left, big_endian), luma);
		put_unaligned_le32(rgb565_four(right, big_endian), luma + 4);
	}

	for (; count; count--, pixels += 2)
		*luma++ = rgb565_luma(big_endian ? get_unaligned_be16(pixels) :
						   get_unaligned_le16(pixels)) >> 8;
}

/* Eight pixels in; their lumas out. Byte n of @bit_of_each selects pixel n. */
static u64 mono_luma(u8 pixels, u64 bit_of_each)
{
	u64 bits = EACH_BYTE(pixels) & bit_of_each;

	return (((bits + EACH_BYTE(0x7f)) >> 7) & EACH_BYTE(1)) * 0xff;
}

static void mono_row(u8 *luma, const u8 *row, unsigned int x, unsigned int count, bool lsb_first)
{
	u64 bit_of_each = lsb_first ? 0x8040201008040201ULL : 0x0102040810204080ULL;
	const u8 *end = luma + count;

	for (; x % 8 && luma < end; x++)
		*luma++ = mono_luma(row[x / 8], bit_of_each) >> (x % 8 * 8);

	for (row += x / 8; end - luma >= 8; luma += 8)
		put_unaligned_le64(mono_luma(*row++, bit_of_each), luma);

	for (x = 0; luma < end; x++)
		*luma++ = mono_luma(*row, bit_of_each) >> (x * 8);
}

static void convert_row(u8 *luma, const struct ssd1306_source *source, unsigned int x,
			unsigned int y, unsigned int count)
{
	const u8 *row = source->pixels + (source->y + y) * source->pitch;

	x += source->x;
	switch (source->format) {
	case DRM_FORMAT_XRGB8888:
	case DRM_FORMAT_ARGB8888: /* Premultiplied, and there is only black behind it. */
		xrgb8888_row(luma, row + x * 4, count, false, XRGB_WEIGHTS);
		break;
	case DRM_FORMAT_XBGR8888:
	case DRM_FORMAT_ABGR8888:
		xrgb8888_row(luma, row + x * 4, count, false, XBGR_WEIGHTS);
		break;
	case DRM_FORMAT_BGRX8888:
	case DRM_FORMAT_BGRA8888:
		xrgb8888_row(luma, row + x * 4, count, true, XRGB_WEIGHTS);
		break;
	case DRM_FORMAT_RGB565:
	case DRM_FORMAT_RGB565 | DRM_FORMAT_BIG_ENDIAN:
		rgb565_row(luma, row + x * 2, count, source->format & DRM_FORMAT_BIG_ENDIAN);
		break;
	case DRM_FORMAT_R8:
		memcpy(luma, row + x, count);
		break;
	default:
		mono_row(luma, row, x, count, source->lsb_first);
	}
}

/* Takes the pixels of @rect, which must lie within the canvas, from @source. */
void ssd1306_canvas_draw(struct ssd1306_canvas *canvas, const struct ssd1306_source *source,
			 const struct drm_rect *rect)
{
	unsigned int count = drm_rect_width(rect);
	u8 column[SSD1306_MAX_ROWS];
	unsigned int i;
	int y;

	for (y = rect->y1; y < rect->y2; y++) {
		if (!canvas->transposed) {
			convert_row(&canvas->luma[y][rect->x1], source, rect->x1, y, count);
			continue;
		}

		convert_row(column, source, rect->x1, y, count);
		for (i = 0; i < count; i++)
			canvas->luma[rect->x1 + i][y] = column[i];
	}
}

void ssd1306_canvas_clear(struct ssd1306_canvas *canvas)
{
	memset(canvas->luma, 0, sizeof(canvas->luma));
}

/* The 8x8 Bayer matrix, scaled to thresholds from 2 to 254. */
static u8 dither_threshold(unsigned int x, unsigned int y)
{
	unsigned int bit, rank = 0;

	for (bit = 0; bit < 3; bit++)
		rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);

	return rank * 4 + 2;
}

static u64 row_thresholds(const struct ssd1306_tone *tone, unsigned int y)
{
	u64 thresholds = 0;
	unsigned int x;

	if (!tone->dither)
		return EACH_BYTE(tone->threshold);

	for (x = 0; x < 8; x++)
		thresholds |= (u64)dither_threshold(x, y) << (x * 8);

	return thresholds;
}

/* Bit 7 of each byte tells whether that byte of @a is at least that of @b. */
static u64 bytes_at_least(u64 a, u64 b)
{
	/* Half of a - b + 256, as the mean of a and ~b: no carry leaves a byte. */
	u64 mean = (a | ~b) - (((a ^ ~b) & EACH_BYTE(0xfe)) >> 1);

	return mean & EACH_BYTE(0x80);
}

/* Adds a row of eight columns at the bottom of @block, whose other rows move up. */
static __always_inline u64 render_row(u64 block, const __le64 *luma, unsigned int row,
				      const u64 *thresholds)
{
	return block >> 1 |
	       bytes_at_least(le64_to_cpu(luma[row * SSD1306_PAGE_WORDS]), thresholds[row]);
}

static bool block_is_black(const __le64 *luma)
{
	const unsigned int row = SSD1306_PAGE_WORDS;

	return !(luma[0] | luma[row] | luma[2 * row] | luma[3 * row] | luma[4 * row] |
		 luma[5 * row] | luma[6 * row] | luma[7 * row]);
}

/* Eight columns of one page. Written out, since the kernel is built without unrolling. */
static u64 render_block(const __le64 *luma, const u64 *thresholds)
{
	u64 block = render_row(0, luma, 0, thresholds);

	block = render_row(block, luma, 1, thresholds);
	block = render_row(block, luma, 2, thresholds);
	block = render_row(block, luma, 3, thresholds);
	block = render_row(block, luma, 4, thresholds);
	block = render_row(block, luma, 5, thresholds);
	block = render_row(block, luma, 6, thresholds);

	return render_row(block, luma, 7, thresholds);
}

/* Brings at least @rect of @frame up to date with the canvas. Returns whether it changed. */
bool ssd1306_canvas_render(const struct ssd1306_canvas *canvas, const struct ssd1306_tone *tone,
			   const struct drm_rect *rect, struct ssd1306_frame *frame)
{
	struct drm_rect area = *rect;
	u64 thresholds[SSD1306_PAGE_ROWS];
	__le64 changes = 0;
	int page, i;

	if (canvas->transposed)
		area = (struct drm_rect){ rect->y1, rect->x1, rect->y2, rect->x2 };

	for (i = 0; i < SSD1306_PAGE_ROWS; i++)
		thresholds[i] = row_thresholds(tone, i);

	for (page = area.y1 / SSD1306_PAGE_ROWS; page * SSD1306_PAGE_ROWS < area.y2; page++) {
		const __le64 *luma = (const __le64 *)canvas->luma[page * SSD1306_PAGE_ROWS];

		for (i = area.x1 / 8; i * 8 < area.x2; i++) {
			__le64 block = 0;

			if (!block_is_black(luma + i))
				block = cpu_to_le64(render_block(luma + i, thresholds));
			changes |= frame->word[page][i] ^ block;
			frame->word[page][i] = block;
		}
	}

	return changes;
}
