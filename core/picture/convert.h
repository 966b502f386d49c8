/* SPDX-License-Identifier: GPL-2.0-only */
/* From a client's pixels to 1 bpp in page order. */

#ifndef SSD1306_CONVERT_H
#define SSD1306_CONVERT_H

#include <drm/drm_rect.h>

#include "core/picture/frame.h"

/**
 * struct ssd1306_source - a client's pixels
 * @pixels: the framebuffer's first byte, with any alignment
 * @pitch: bytes from one row to the next
 * @format: DRM_FORMAT_XRGB8888, _ARGB8888, _XBGR8888, _ABGR8888, _RGB565, _R8, _R1 or _C1,
 *	or the big-endian _BGRX8888, _BGRA8888 or _RGB565 | DRM_FORMAT_BIG_ENDIAN
 * @lsb_first: at 1 bpp, the leftmost pixel is in bit 0 rather than bit 7
 * @x: the framebuffer's column at the picture's left edge
 * @y: the framebuffer's row at the picture's top edge
 */
struct ssd1306_source {
	const u8 *pixels;
	size_t pitch;
	u32 format;
	bool lsb_first;
	unsigned int x;
	unsigned int y;
};

/**
 * struct ssd1306_tone - how grey becomes black or white
 * @threshold: the least luma that is lit, from 1 to 255
 * @dither: use an ordered dither instead
 */
struct ssd1306_tone {
	unsigned int threshold;
	unsigned int dither;
};

/**
 * struct ssd1306_canvas - the picture in grey, kept so that a new tone needs no client
 * @width: as clients see it
 * @height: as clients see it
 * @transposed: a client's rows are the chip's columns
 * @luma: in the chip's rows and columns; zero outside the picture
 */
struct ssd1306_canvas {
	unsigned int width;
	unsigned int height;
	bool transposed;
	u8 luma[SSD1306_MAX_ROWS][SSD1306_PITCH] __aligned(8);
};

static inline struct drm_rect ssd1306_canvas_rect(const struct ssd1306_canvas *canvas)
{
	return (struct drm_rect){ .x2 = canvas->width, .y2 = canvas->height };
}

/* Moves @rect from the framebuffer onto the canvas. Returns whether anything is left of it. */
static inline bool ssd1306_canvas_clip(const struct ssd1306_canvas *canvas,
				       const struct ssd1306_source *source, struct drm_rect *rect)
{
	struct drm_rect all = ssd1306_canvas_rect(canvas);

	drm_rect_translate(rect, -source->x, -source->y);

	return drm_rect_intersect(rect, &all);
}

void ssd1306_canvas_draw(struct ssd1306_canvas *canvas, const struct ssd1306_source *source,
			 const struct drm_rect *rect);
void ssd1306_canvas_clear(struct ssd1306_canvas *canvas);
bool ssd1306_canvas_render(const struct ssd1306_canvas *canvas, const struct ssd1306_tone *tone,
			   const struct drm_rect *rect, struct ssd1306_frame *frame);

#endif
