// SPDX-License-Identifier: GPL-2.0-only
/* A box filter, which averages when it shrinks and keeps pixels square when it enlarges. */
#include "graphics/picture/resize.h"

#define FULL		65535	/* between the two passes, a channel has 16 bits */
#define PER_BYTE	257
#define EPSILON		0.000000000001

struct deep {
	guint16 colour[3], clearness;
};

/* The pixels of a row or column that make one new pixel. */
struct span {
	int first, count;
};

static struct span *find_spans(int from, int to)
{
	struct span *spans = g_new0(struct span, to);
	double factor = (double)to / from, stretch = MAX(1 / factor, 1);
	double reach = stretch > 1 ? stretch / 2 : 0.5 + EPSILON;

	for (int i = 0; i < to; i++) {
		double centre = (i + 0.5) / factor;
		int end = MIN(centre + reach + 0.5, from);

		for (int at = MAX(centre - reach + 0.5, 0); at < end; at++) {
			double distance = 1 / stretch * (at - centre + 0.5);

			if (distance >= -0.5 && distance < 0.5 && !spans[i].count++)
				spans[i].first = at;
		}
		if (!spans[i].count)
			spans[i] = (struct span){ MIN(centre, from - 1), 1 };
	}
	return spans;
}

/* The colour of a pixel counts by how opaque it is. */
static struct deep average(const struct deep *line, struct span span)
{
	guint64 sums[3] = {}, opacity = 0, clearness = 0;
	struct deep mean = {};

	if (span.count == 1)
		return line[span.first];
	for (const struct deep *at = line + span.first; at < line + span.first + span.count; at++) {
		for (int i = 0; i < 3; i++)
			sums[i] += (guint64)at->colour[i] * (FULL - at->clearness);
		opacity += FULL - at->clearness;
		clearness += at->clearness;
	}
	for (int i = 0; i < 3 && opacity; i++)
		mean.colour[i] = (sums[i] + opacity / 2) / opacity;
	mean.clearness = (clearness + span.count / 2) / span.count;
	return mean;
}

static struct deep deepen(struct rgba pixel)
{
	return (struct deep){
		{ pixel.red * PER_BYTE, pixel.green * PER_BYTE, pixel.blue * PER_BYTE },
		(255 - pixel.alpha) * PER_BYTE,
	};
}

static struct rgba flatten(struct deep pixel)
{
	return (struct rgba){
		pixel.colour[0] / PER_BYTE, pixel.colour[1] / PER_BYTE, pixel.colour[2] / PER_BYTE,
		(FULL - pixel.clearness) / PER_BYTE,
	};
}

/* One direction of the picture: its lengths, and the distances of its pixels in memory. */
struct axis {
	int from, to;
	size_t source_step, target_step;
};

struct raster *resize(const struct raster *source, struct rect part, int width, int height)
{
	const struct axis across = { part.width, width, 1, 1 };
	const struct axis down = { part.height, height, source->width, width };
	bool across_first = width * (part.height + height) > height * (part.width + width);
	const struct axis *first = across_first ? &across : &down;
	const struct axis *second = across_first ? &down : &across;
	g_autofree struct span *first_spans = find_spans(first->from, first->to);
	g_autofree struct span *second_spans = find_spans(second->from, second->to);
	g_autofree struct deep *between = g_new(struct deep, (size_t)first->to * second->from);
	g_autofree struct deep *line = g_new(struct deep, first->from);
	const struct rgba *corner = raster_row(source, part.y) + part.x;
	struct raster *target = raster_new(width, height);

	for (int j = 0; j < second->from; j++) {
		for (int i = 0; i < first->from; i++)
			line[i] = deepen(corner[j * second->source_step + i * first->source_step]);
		for (int i = 0; i < first->to; i++)
			between[(size_t)i * second->from + j] = average(line, first_spans[i]);
	}
	for (int i = 0; i < first->to; i++)
		for (int j = 0; j < second->to; j++)
			target->pixels[i * first->target_step + j * second->target_step] =
				flatten(average(between + (size_t)i * second->from,
						second_spans[j]));
	return target;
}
