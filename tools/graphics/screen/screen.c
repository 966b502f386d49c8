// SPDX-License-Identifier: GPL-2.0-only
/* The target of the commands that draw. */
#include <fcntl.h>
#include <unistd.h>

#include "graphics/formats/gif_writer.h"
#include "graphics/formats/png_writer.h"
#include "graphics/screen/message.h"
#include "graphics/screen/screen.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/panel/console.h"
#include "lib/panel/overlap.h"
#include "lib/panel/override.h"
#include "lib/report.h"
#include "lib/terminal/terminal_view.h"
#include "lib/waiting.h"

#define BACKDROP_MS	100	/* how often a message, and what shows around it, is renewed */
#define OTHER_FORMATS	"apng|avif|bin|bmp|c|h|heic|htm|html|ico|jpeg|jpg|jxl|mp4|pam|pbm|pdf|" \
			"pgm|pnm|ppm|raw|svg|tga|tif|tiff|txt|webm|webp|xbm|xpm"

/* The GIF that is being made. Its time passes only in waits, and those for no input are skipped. */
static struct {
	struct gif_writer *writer;
	gint64 time_ms;
	gint64 shown_ms;	/* by the real clock, or 0 if there has been a wait since */
} recording;

/* The message that is showing, of the panel's size, and what the panel last got. */
static struct bitmap *message, *composed;

void screen_add_options(struct screen *screen)
{
	const struct option_spec specs[] = {
		{ "region", 'r', "X,Y[,W,H]", "draw only there, and leave the rest as it is",
		  OPTION_TEXT(&screen->region_option) },
		{ "preview", 0, NULL, "show it in this terminal; needs no panel",
		  OPTION_FLAG(&screen->preview) },
		{ "output", 'o', "OUT.png|OUT.gif", "write a picture or animation; needs no panel",
		  OPTION_TEXT(&screen->output) },
		{ "canvas", 0, "WxH", "the size for --preview and --output (128x64)",
		  OPTION_TEXT(&screen->canvas_option) },
		{}
	};

	options_add(specs);
	panel_add_option();
}

/* For a command whose picture stays unless it is to be a message. */
void screen_add_message_option(struct screen *screen)
{
	const struct option_spec specs[] = {
		{ "seconds", 0, "N", "show it for that long, over whatever is there",
		  OPTION_TEXT(&screen->seconds_option) },
		{}
	};

	options_add(specs);
}

/* An extension that names no format may be chance, as in what mktemp gives. */
static enum screen_kind kind_of_file(const char *path)
{
	g_autofree char *name = g_path_get_basename(path);
	const char *suffix = strrchr(name, '.');

	if (!suffix || suffix == name || !g_ascii_strcasecmp(suffix, ".png"))
		return SCREEN_PNG;
	if (!g_ascii_strcasecmp(suffix, ".gif"))
		return SCREEN_GIF;
	if (find_choice(suffix + 1, OTHER_FORMATS) >= 0)
		die_usage("cannot write %s: the ending may be .png or .gif, not %s", path, suffix);
	note("%s will be a PNG, though it ends in %s", path, suffix);
	return SCREEN_PNG;
}

static void finish_recording(void)
{
	if (recording.writer)
		gif_writer_finish(g_steal_pointer(&recording.writer), recording.time_ms);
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
		terminal_view_open(screen->terminal ?: STDOUT_FILENO, 0);
}

/* This changes nothing on the panel yet, so that bad input leaves it as it is. */
void screen_open(struct screen *screen)
{
	bool stands_in = screen->output || screen->preview;
	const struct panel *panel;
	int width, height;

	screen->message_ms = screen->seconds_option ? seconds_to_ms(screen->seconds_option) : 0;
	if (screen->seconds_option && screen->message_ms <= 0)
		die_usage("--seconds cannot be '%s': it takes a number above 0, up to %d",
			  screen->seconds_option, MAX_SECONDS);
	if (screen->canvas_option && !stands_in)
		die_usage("--canvas goes with --output or --preview; on a panel use --region");
	if (stands_in && (screen->canvas_option || !panel_was_named())) {
		parse_canvas(screen->canvas_option, &width, &height);
		return screen_open_stand_in(screen, width, height);
	}
	panel = panel_choose();
	if (stands_in)
		return screen_open_stand_in(screen, panel->width, panel->height);
	screen->kind = screen->message_ms || screen->is_dialog ? SCREEN_MESSAGE : SCREEN_PANEL;
	screen->width = panel->width;
	screen->height = panel->height;
	fbdev_open(&screen->fb, panel, O_RDWR);
	screen->region = parse_region(screen->region_option ?: "0,0", panel->width, panel->height);
}

/* For a program that outlasts a rebind. While the panel has gone, nothing may be shown. */
enum fbdev_change screen_follow(struct screen *screen)
{
	const struct panel *panel = screen->fb.panel;
	enum fbdev_change change = panel ? fbdev_follow(&screen->fb) : FBDEV_SAME;

	if (change != FBDEV_BACK)
		return change;
	if (panel->width != screen->width || panel->height != screen->height)
		die("%s has come back with another size", panel->name);
	screen->claimed = false;
	overrides_reapply(&screen->fb);
	return change;
}

static void claim_panel(struct fbdev *fb)
{
	const struct panel *panel = fb->panel;

	if (fbdev_is_hidden(fb))
		panel_die_held(panel);
	overrides_reapply(fb);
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
	if (!screen->paced)
		gif_writer_flush(recording.writer);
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

static bool is_see_through(const struct bitmap *bitmap)
{
	return memchr(bitmap->pixels, KEEP, bitmap->width * bitmap->height);
}

static void compose_message(struct screen *screen)
{
	enum fbdev_change change = screen_follow(screen);
	struct bitmap *glass;

	if (change != FBDEV_SAME)
		message_end();
	if (change == FBDEV_GONE)
		return;
	glass = is_see_through(message) ? fbdev_capture_shown(&screen->fb) : bitmap_copy(message);
	bitmap_paste(glass, message, 0, 0);
	if (!message_is_up() ||
	    memcmp(glass->pixels, composed->pixels, glass->width * glass->height))
		screen->turn_ms = message_show(screen->fb.panel, glass, screen->is_dialog);
	g_free(composed);
	composed = glass;
}

static void show_message(struct screen *screen, const struct bitmap *bitmap)
{
	g_free(message);
	message = bitmap_new(screen->width, screen->height, KEEP);
	bitmap_paste(message, bitmap, screen->region.x, screen->region.y);
	compose_message(screen);
}

static void take_message_down(void)
{
	g_clear_pointer(&message, g_free);
	g_clear_pointer(&composed, g_free);
	message_end();
}

static void show_on_panel(struct screen *screen, const struct bitmap *bitmap)
{
	if (!screen->claimed)
		claim_panel(&screen->fb);
	screen->claimed = true;
	overlap_warn(&screen->fb, screen->region);
	fbdev_draw(&screen->fb, bitmap, screen->region.x, screen->region.y);
}

/* Show a bitmap of the region's size. A message's time begins once it has had its turn. */
void screen_show(struct screen *screen, const struct bitmap *bitmap)
{
	if (screen_is_over(screen))
		return;
	if (screen->kind == SCREEN_PANEL)
		show_on_panel(screen, bitmap);
	else if (screen->kind == SCREEN_MESSAGE)
		show_message(screen, bitmap);
	else
		show_stand_in(screen, bitmap);
	if (screen->message_ms && !screen->over_ms)
		screen->over_ms = screen_now(screen) + screen->message_ms;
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
	if (fd >= 0 && recording.writer)
		gif_writer_flush(recording.writer);
	input = fd >= 0 && wait_for_input(fd, start + MIN(left, NO_DEADLINE - start));
	recording.time_ms += MAX(0, input ? MIN(now_ms() - start, left) : left);
	return input;
}

static bool wait_with_message(struct screen *screen, int fd, gint64 deadline_ms)
{
	while (message && now_ms() < deadline_ms) {
		gint64 next = MIN(now_ms() + BACKDROP_MS, screen->over_ms ?: NO_DEADLINE);

		if (wait_for_input(fd, MIN(next, deadline_ms)))
			return true;
		if (screen_is_over(screen))
			take_message_down();
		else if (now_ms() >= next)
			compose_message(screen);
	}
	return wait_for_input(fd, deadline_ms);
}

/* Return whether input came before the deadline. With fd -1, only wait. */
bool screen_wait(struct screen *screen, int fd, gint64 deadline_ms)
{
	screen->due_ms = 0;
	if (screen->kind == SCREEN_GIF)
		return wait_in_recording(fd, deadline_ms);
	if (screen->kind == SCREEN_PNG)
		return fd >= 0 && wait_for_input(fd, NO_DEADLINE);
	/* Input that never pauses must not keep a message up. */
	if (screen_is_over(screen))
		take_message_down();
	return wait_with_message(screen, fd, deadline_ms);
}

/* Leave the picture for that long from when it was due, so that an animation does not drift. */
void screen_hold(struct screen *screen, gint64 ms)
{
	gint64 now = screen_now(screen), until = MAX((screen->due_ms ?: now) + ms, now);

	screen_wait(screen, -1, MIN(until, screen->over_ms ?: NO_DEADLINE));
	screen->due_ms = until;
}

/* The next picture begins a message's time anew, after any that waits has had its turn. */
void screen_renew(struct screen *screen)
{
	screen->over_ms = 0;
	if (message && fbdev_has_waiting_message(&screen->fb))
		take_message_down();
}

/* Whether it is a message that may have been out of view at that recent time. */
bool screen_was_hidden(const struct screen *screen, gint64 time_ms)
{
	return screen->kind == SCREEN_MESSAGE && (!message_is_up() || time_ms < screen->turn_ms);
}

/* Whether it is a message whose time has passed. */
bool screen_is_over(const struct screen *screen)
{
	return screen->over_ms && screen_now(screen) >= screen->over_ms;
}

/* Return when the message, if it is one, has ended. */
void screen_wait_out(struct screen *screen)
{
	if (screen->over_ms)
		screen_wait(screen, -1, screen->over_ms);
	take_message_down();
	finish_recording();
}
