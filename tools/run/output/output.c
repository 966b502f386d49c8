// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the stand-in's pictures go: to /dev/fbN, or to the preview. The panel may come late,
 * and go and come again, and none of that is an error to the program.
 */
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/console.h"
#include "lib/panel/overlap.h"
#include "lib/report.h"
#include "run/chip/glass.h"
#include "run/chip/motion.h"
#include "run/output/light.h"
#include "run/output/output.h"

/* A preview moves as a module does on a bus of 400 kHz. */
#define PREVIEW_RATE	40
#define USUAL_RATE	107

static const struct settings *wanted;
static int preview = -1, had_panel;
static struct fbdev fb;		/* fb.panel is NULL while there is none */
static int width, height, rate = USUAL_RATE;
static struct bitmap *shown;	/* NULL if the panel has nothing of ours */
static bool program_has_drawn;

/* Modules are wider than high, so on a panel that stands on end the picture is turned. */
static bool is_turned(void)
{
	return height > width;
}

struct module output_module(void)
{
	return module_of_size(MAX(width, height), MIN(width, height));
}

bool output_had_panel(void)
{
	return g_atomic_int_get(&had_panel);
}

static const struct panel *find_panel(void)
{
	const char *name = wanted->panel_name;

	panel_list_forget();
	for (struct panel **panel = panel_list(); *panel; panel++)
		if (!name || panel_is_called(*panel, name))
			return *panel;
	return NULL;
}

static void read_rate(void)
{
	g_autofree char *text = attribute_read(fb.panel->controls, "refresh_rate");

	rate = text && atoi(text) > 0 ? atoi(text) : USUAL_RATE;
}

static bool attach(void)
{
	const struct panel *panel = find_panel();

	if (!panel || !fbdev_try_open(&fb, panel, O_RDWR)) {
		fb.panel = NULL;
		return false;
	}
	width = panel->width;
	height = panel->height;
	g_atomic_int_set(&had_panel, true);
	g_clear_pointer(&shown, g_free);
	light_forget();
	read_rate();
	return true;
}

static void detach(void)
{
	note("%s has gone; the picture will show when it is back", fb.panel->name);
	close(fb.fd);
	fb.panel = NULL;
}

static void note_troubles(void)
{
	const struct panel *panel = fb.panel;
	struct module module = output_module();

	if (fbdev_is_hidden(&fb)) {
		g_autofree char *holder = panel_holder(panel);

		note("%s, so nothing will show; " PANEL_HELD_CURE, holder);
	}
	if (attribute_is(panel->controls, "state", "lost"))
		note("%s does not answer; the picture will show when it does", panel->name);
	if (module.width != width || module.height != height)
		note("no SSD1306 is %dx%d, so the program gets one of %dx%d%s", width, height,
		     module.width, module.height, is_turned() ? ", turned clockwise" : "");
}

/* With a socket other than -1, each picture is sent there in place of a panel. */
void output_open(const struct settings *settings, int preview_socket)
{
	wanted = settings;
	width = settings->width;
	height = settings->height;
	preview = preview_socket;
	if (preview >= 0)
		rate = PREVIEW_RATE;
	else if (attach())
		note_troubles();
	else if (settings->has_panel)
		note("cannot open the /dev/fb of %s, so nothing will show", settings->panel_name);
	else if (settings->panel_name)
		note("no panel is called '%s' yet, so nothing will show; see oledctl list",
		     settings->panel_name);
	else
		note("no panel found, so the program runs without the driver; see oledctl doctor");
}

/* Return whether a panel has come that needs the picture. */
bool output_look_again(void)
{
	struct fb_var_screeninfo var;

	if (preview >= 0)
		return false;
	if (fb.panel && ioctl(fb.fd, FBIOGET_VSCREENINFO, &var))
		detach();
	if (!fb.panel)
		return attach();
	read_rate();
	light_switch(&fb);
	return false;
}

static struct bitmap *picture_of(const struct chip *chip)
{
	struct module module = output_module();
	struct bitmap *glass = glass_picture(chip, &module), *whole;

	if (module.width == width && module.height == height)
		return glass;
	whole = bitmap_new(width, height, DARK);
	for (int y = 0; y < glass->height; y++)
		for (int x = 0; x < glass->width; x++)
			bitmap_set(whole, is_turned() ? width - 1 - y : x, is_turned() ? x : y,
				   bitmap_get(glass, x, y));
	g_free(glass);
	return whole;
}

static size_t size_of(const struct bitmap *picture)
{
	return sizeof(*picture) + picture->width * picture->height;
}

static void put_picture(const struct bitmap *picture)
{
	if (!shown && console_is_on(&fb) && !console_detach(&fb))
		note("the console will draw over this; run sudo oledctl console off");
	overlap_warn(&fb, (struct rect){ 0, 0, width, height });
	if (!fbdev_try_draw(&fb, picture, 0, 0))
		detach();
}

/* Contrast 0 is dim on the chip, where brightness 0 is off. */
static int brightness_of(const struct chip *chip)
{
	return chip->look.has_contrast ? MAX(motion_faded(chip, chip->look.contrast), 1) : -1;
}

/*
 * A display that is off is drawn dark as well as blanked. So it stays dark when something
 * else lights the panel, as we do ourselves at the end.
 */
void output_show(const struct shot *shot)
{
	const struct chip *chip = &shot->chip;
	g_autofree struct bitmap *picture = picture_of(chip);
	bool differs = !shown || memcmp(shown, picture, size_of(picture));

	if (preview >= 0) {
		send(preview, picture, size_of(picture), MSG_NOSIGNAL);
		return;
	}
	/* One that only sets the contrast, say, leaves the picture alone. */
	program_has_drawn = program_has_drawn || shot->has_data || !chip->look.on ||
			    bitmap_ink(picture).width > 0;

	if (fb.panel && !chip->look.on)
		light_set(&fb, false, -1);
	if (fb.panel && program_has_drawn && (differs || shot->has_data)) {
		put_picture(picture);
		g_free(shown);
		shown = g_steal_pointer(&picture);
	}
	if (fb.panel && chip->look.on)
		light_set(&fb, true, brightness_of(chip));
}

/* Frames that follow each other faster than this are never seen. */
gint64 output_period_us(void)
{
	return G_USEC_PER_SEC / rate;
}

/*
 * Wait until the driver has sent what it has. /dev/fbN has no way to, but a write to any
 * control returns only then, and one that changes nothing sends nothing.
 */
void output_wait(void)
{
	g_autofree char *value = NULL;

	if (fb.panel)
		value = attribute_read(fb.panel->controls, "shift_pixels");
	if (value)
		attribute_write(fb.panel->controls, "shift_pixels", value);
}
