// SPDX-License-Identifier: GPL-2.0-only
/* The target of the commands that draw. */
#include <fcntl.h>
#include <unistd.h>

#include "formats/gif_writer.h"
#include "formats/png_writer.h"
#include "panel/console.h"
#include "panel/screen.h"
#include "panel/terminal_view.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"
#include "support/waiting.h"

#define OTHER_FORMATS	"apng|avif|bin|bmp|c|h|heic|htm|html|ico|jpeg|jpg|jxl|mp4|pam|pbm|pdf|pgm|" \
			"pnm|ppm|raw|svg|tga|tif|tiff|txt|webm|webp|xbm|xpm"

/* The GIF that is being made. Its time passes only in waits, and those for no input are skipped. */
static struct {
	struct gif_writer *writer;
	gint64 time_ms;
	gint64 shown_ms;	/* by the real clock, or 0 if there has been a wait since */
} recording;

void screen_add_options(struct screen *screen)
{
	const struct option_spec specs[] = {
		{ "region", 'r', "X,Y[,W,H]", "draw only there, and leave the rest as it is",
		  OPTION_TEXT(&screen->region_option) },
		{ "preview", 0, NULL, "show it in this terminal; needs no panel",
		  OPTION_FLAG(&screen->preview) },
		{ "output", 'o', "OUT.png|OUT.gif", "write a picture or an animation; needs no panel",
		  OPTION_TEXT(&screen->output) },
		{ "canvas", 0, "WxH", "the size for --preview and --output (128x64)",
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

/* An ending that names no format may be chance, as in what mktemp gives. */
static enum screen_kind kind_of_file(const char *path)
{
	g_autofree char *name = g_path_get_basename(path);
	const char *ending = strrchr(name, '.');

	if (!ending || ending == name || !g_ascii_strcasecmp(ending, ".png"))
		return SCREEN_PNG;
	if (!g_ascii_strcasecmp(ending, ".gif"))
		return SCREEN_GIF;
	if (find_choice(ending + 1, OTHER_FORMATS) >= 0)
		die_usage("cannot write %s: the ending may be .png or .gif, not %s", path, ending);
	note("%s will be a PNG, though it ends in %s", path, ending);
	return SCREEN_PNG;
}

static void finish_recording(void)
{
	gif_writer_finish(recording.writer, recording.time_ms);
}

/* For a screen that has an output or a preview. */
void screen_open_stand_in(struct screen *screen, int width, int height)
{
	if (screen->output && screen->preview)
		die_usage("give either --preview or a file to write, not both");
	screen->kind = screen->output ? kind_of_file(screen->output) : SCREEN_PREVIEW;
	screen->width = width;
	screen->height = height;
	screen->region = parse_region(screen->region_option ?: "0,0", width, height);
	if (screen->kind == SCREEN_PREVIEW)
		terminal_view_open(STDOUT_FILENO, 0);
}

/* This changes nothing on the panel yet, so that bad input leaves it as it is. */
void screen_open(struct screen *screen)
{
	bool stands_in = screen->output || screen->preview;
	const struct panel *panel;
	int width, height;

	if (screen->canvas_option && !stands_in)
		die_usage("--canvas goes with --output or --preview; on a panel use --region");
	if (stands_in && (screen->canvas_option || !panel_was_named())) {
		parse_canvas(screen->canvas_option, &width, &height);
		return screen_open_stand_in(screen, width, height);
	}
	panel = panel_choose();
	if (stands_in)
		return screen_open_stand_in(screen, panel->width, panel->height);
	screen->kind = SCREEN_PANEL;
	screen->width = panel->width;
	screen->height = panel->height;
	fbdev_open(&screen->fb, panel, O_RDWR);
	screen->region = parse_region(screen->region_option ?: "0,0", panel->width, panel->height);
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

/* A caller that waits by itself has its pictures recorded in real time. */
static void record(const struct screen *screen, const struct bitmap *glass)
{
	if (!recording.writer) {
		recording.writer = gif_writer_new(screen->output, screen->plays);
		atexit(finish_recording);
	}
	if (recording.shown_ms)
		recording.time_ms += now_ms() - recording.shown_ms;
	recording.shown_ms = now_ms();
	gif_writer_add(recording.writer, glass, recording.time_ms);
}

static void show_stand_in(const struct screen *screen, const struct bitmap *bitmap)
{
	static struct bitmap *glass;

	if (!glass)
		glass = bitmap_new(screen->width, screen->height, DARK);
	bitmap_paste(glass, bitmap, screen->region.x, screen->region.y);
	if (screen->kind == SCREEN_PREVIEW)
		terminal_view_show(glass, screen->caption);
	else if (screen->kind == SCREEN_GIF)
		record(screen, glass);
	else
		save_png(glass, screen->output);
}

/* Show a bitmap of the region's size. */
void screen_show(struct screen *screen, const struct bitmap *bitmap)
{
	if (screen->kind != SCREEN_PANEL)
		return show_stand_in(screen, bitmap);
	if (!screen->claimed)
		claim_panel(&screen->fb);
	screen->claimed = true;
	fbdev_draw(&screen->fb, bitmap, screen->region.x, screen->region.y);
}

/* The clock of screen_wait(). For a PNG no time passes, so that it is the same each time. */
gint64 screen_now(const struct screen *screen)
{
	return screen->output ? recording.time_ms : now_ms();
}

static bool wait_in_recording(int fd, gint64 deadline_ms)
{
	gint64 left = deadline_ms - recording.time_ms, start = now_ms();
	bool input;

	recording.shown_ms = 0;
	if (fd >= 0 && has_input(fd))
		return true;
	input = fd >= 0 && wait_for_input(fd, start + MIN(left, NO_DEADLINE - start));
	recording.time_ms += MAX(0, input ? MIN(now_ms() - start, left) : left);
	return input;
}

/* Return whether input came before the deadline. With fd -1, only wait. */
bool screen_wait(struct screen *screen, int fd, gint64 deadline_ms)
{
	screen->due_ms = 0;
	if (screen->kind == SCREEN_GIF)
		return wait_in_recording(fd, deadline_ms);
	if (screen->kind == SCREEN_PNG)
		return fd >= 0 && wait_for_input(fd, NO_DEADLINE);
	return wait_for_input(fd, deadline_ms);
}

/* Leave the picture for that long from when it was due, so that an animation does not drift. */
void screen_hold(struct screen *screen, gint64 ms)
{
	gint64 now = screen_now(screen), until = MAX((screen->due_ms ?: now) + ms, now);

	screen_wait(screen, -1, until);
	screen->due_ms = until;
}
