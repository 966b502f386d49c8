// SPDX-License-Identifier: GPL-2.0-only
/* The target of the commands that draw. */
#include <fcntl.h>

#include "formats/png_writer.h"
#include "panel/console.h"
#include "panel/screen.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

void screen_add_options(struct screen *screen)
{
	const struct option_spec specs[] = {
		{ "region", 'r', "X,Y[,W,H]", "draw only there, and leave the rest as it is",
		  OPTION_TEXT(&screen->region_option) },
		{ "output", 'o', "OUT.png", "write a picture of the glass; needs no panel",
		  OPTION_TEXT(&screen->output) },
		{ "canvas", 0, "WxH", "the size of that picture (128x64)",
		  OPTION_TEXT(&screen->canvas_option) },
		{}
	};

	options_add(specs);
	panel_add_option();
}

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

static struct rect parse_region(const char *text, int width, int height)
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

/* This changes nothing on the panel yet, so that bad input leaves it as it is. */
void screen_open(struct screen *screen)
{
	if (screen->canvas_option && !screen->output)
		die_usage("--canvas goes with --output; on a panel use --region");
	if (screen->output && (screen->canvas_option || !panel_was_named())) {
		parse_canvas(screen->canvas_option, &screen->width, &screen->height);
	} else {
		const struct panel *panel = panel_choose();

		screen->width = panel->width;
		screen->height = panel->height;
		if (!screen->output)
			fbdev_open(&screen->fb, panel, O_RDWR);
	}
	screen->region = parse_region(screen->region_option ?: "0,0",
				      screen->width, screen->height);
}

static void claim_panel(const struct fbdev *fb)
{
	const struct panel *panel = fb->panel;

	if (fbdev_is_hidden(fb))
		panel_die_held(panel);
	if (console_is_on(fb) && !console_detach(fb))
		note("the console will draw over this; run sudo oledctl console off");
	if (attribute_is(panel->controls, "state", "blanked"))
		note("%s is blanked; oledctl doctor tells how to light it", panel->name);
	if (attribute_is(panel->controls, "state", "lost"))
		note("%s does not answer; the picture will show when it does", panel->name);
}

/* Show a bitmap of the region's size. */
void screen_show(struct screen *screen, const struct bitmap *bitmap)
{
	if (screen->output) {
		g_autofree struct bitmap *glass = bitmap_new(screen->width, screen->height, DARK);

		bitmap_paste(glass, bitmap, screen->region.x, screen->region.y);
		save_png(glass, screen->output);
		return;
	}
	if (!screen->claimed)
		claim_panel(&screen->fb);
	screen->claimed = true;
	fbdev_draw(&screen->fb, bitmap, screen->region.x, screen->region.y);
}
