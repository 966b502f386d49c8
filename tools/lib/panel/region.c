// SPDX-License-Identifier: GPL-2.0-only
/* The values of --canvas and --region. */
#include "lib/panel/region.h"
#include "lib/report.h"

/* Return how many numbers text holds between the separators, or 0 if it holds anything else. */
static int split_numbers(const char *text, const char *separators, int numbers[4])
{
	for (int count = 0; count < 4 && g_ascii_isdigit(*text);) {
		char *end;
		long number = strtol(text, &end, 10);

		if (number > BITMAP_MAX_SIDE)
			break;
		numbers[count++] = number;
		if (!*end)
			return count;
		if (!strchr(separators, *end))
			break;
		text = end + 1;
	}
	return 0;
}

void parse_canvas(const char *text, int *width, int *height)
{
	int size[4] = { DEFAULT_WIDTH, DEFAULT_HEIGHT };

	if (text && (split_numbers(text, "xX", size) != 2 || !size[0] || !size[1]))
		die_usage("--canvas cannot be '%s': it takes WxH, each from 1 to %d",
			  text, BITMAP_MAX_SIDE);
	*width = size[0];
	*height = size[1];
}

struct rect parse_region(const char *text, int width, int height)
{
	int numbers[4] = {};
	int count = split_numbers(text, ",", numbers);
	struct rect region = { numbers[0], numbers[1], numbers[2], numbers[3] };

	if (count != 2 && count != 4)
		die_usage("--region cannot be '%s': it takes X,Y or X,Y,WIDTH,HEIGHT", text);
	if (count == 2) {
		region.width = width - region.x;
		region.height = height - region.y;
	}
	if (region.width < 1 || region.x + region.width > width ||
	    region.height < 1 || region.y + region.height > height)
		die_usage("--region %s is empty or not within %dx%d", text, width, height);
	return region;
}
