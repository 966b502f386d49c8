// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where the stand-in's pictures go: to /dev/fbN, or to the preview. The panel may come late,
 * and go and come again, and none of that is an error to the program.
 */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "lib/files.h"
#include "lib/panel/console.h"
#include "lib/panel/overlap.h"
#include "lib/panel/override.h"
#include "lib/report.h"
#include "run/chip/glass.h"
#include "run/chip/motion.h"
#include "run/output/chip_store.h"
#include "run/output/output.h"

/* A preview moves as a module does on a bus of 400 kHz. */
#define PREVIEW_RATE	40
#define USUAL_RATE	107
/* Lighting a panel costs whole pictures, and many programs switch off only while they draw. */
#define OFF_DELAY_US	G_USEC_PER_SEC

struct output {
	const struct settings *settings;
	const char *panel_name;	/* or NULL, for whichever comes */
	int preview;		/* a socket, or -1 */
	int had_panel;
	struct panel panel;	/* without a name until one has been found */
	struct fbdev fb;
	bool is_attached;
	int width, height, rate;
	struct module module;

	struct bitmap *shown;	/* NULL if the panel has nothing of ours */
	struct bitmap *found;	/* what it had when we came, or NULL */
	bool has_drawn, has_noted_size;

	gint64 off_since_us;	/* 0 while the program's display is on */
	bool off_is_delayed;
	bool off_is_bare;	/* it hides a picture, and nothing has been drawn since */
	bool blinks;		/* so did the last "off", until "on" */
};

/* Each panel has a thread, but lib/panel has one list of panels and one look for overlaps. */
G_LOCK_DEFINE_STATIC(panels);

bool output_had_panel(struct output *output)
{
	return g_atomic_int_get(&output->had_panel);
}

const struct module *output_module(const struct output *output)
{
	return &output->module;
}

/* Only the name is kept, since the list does not outlast the next look at it. */
static void find_panel(struct output *output)
{
	const char *name = output->panel_name;

	G_LOCK(panels);
	panel_list_forget();
	for (struct panel **panel = panel_list(); *panel && !output->panel.name; panel++)
		if (!name || panel_is_called(*panel, name))
			output->panel.name = g_strdup((*panel)->name);
	G_UNLOCK(panels);
}

/* The driver may yet find that the chip is another, and the owner may change the rate. */
static void read_panel(struct output *output)
{
	const char *controls = output->panel.controls;
	g_autofree char *rate = attribute_read(controls, "refresh_rate");
	g_autofree char *chip = attribute_read(controls, "chip");
	g_autofree char *layout = attribute_read(controls, "layout");
	enum controller_id id = controller_named(chip ?: "");

	output->rate = rate && atoi(rate) > 0 ? atoi(rate) : USUAL_RATE;
	if (id == ANY_CONTROLLER)
		return;
	if (output->settings->rotate ||
	    !module_from_layout(&output->module, id, layout ?: "", output->width, output->height))
		output->module = module_usual(id, output->width, output->height);
}

static bool attach(struct output *output)
{
	if (!output->panel.name)
		find_panel(output);
	if (!output->panel.name || !panel_find_again(&output->panel) ||
	    !fbdev_try_open(&output->fb, &output->panel, O_RDWR))
		return false;
	output->is_attached = true;
	output->width = output->panel.width;
	output->height = output->panel.height;
	g_atomic_int_set(&output->had_panel, true);
	g_clear_pointer(&output->shown, g_free);
	overrides_reapply(&output->fb);
	read_panel(output);
	return true;
}

static void detach(struct output *output)
{
	note("%s has gone; the picture will show when it is back", output->panel.name);
	fbdev_close(&output->fb);
	output->is_attached = false;
	g_clear_pointer(&output->found, g_free);
}

static void note_troubles(const struct output *output)
{
	const struct panel *panel = &output->panel;

	if (fbdev_is_hidden(&output->fb)) {
		g_autofree char *holder = panel_holder(panel);

		note("%s, so nothing will show; " PANEL_HELD_CURE, holder);
	}
	if (attribute_is(panel->controls, "state", "lost"))
		note("%s does not answer; the picture will show when it does", panel->name);
}

/* With a socket other than -1, each picture is sent there in place of a panel. */
struct output *output_open(const struct settings *settings, const char *panel_name,
			   int preview_socket)
{
	struct output *output = g_new(struct output, 1);
	enum controller_id id = settings->chip;

	if (id == ANY_CONTROLLER)
		id = settings->height > com_lines(&controllers[SSD1306]) ? SH1107 : SSD1306;
	*output = (struct output){
		.settings = settings,
		.panel_name = panel_name,
		.preview = preview_socket,
		.width = settings->width,
		.height = settings->height,
		.rate = preview_socket >= 0 ? PREVIEW_RATE : USUAL_RATE,
		.module = module_usual(id, settings->width, settings->height),
	};
	if (preview_socket >= 0)
		return output;
	if (attach(output))
		note_troubles(output);
	else if (output->panel.name)
		note("cannot open the /dev/fb of %s, so nothing will show", output->panel.name);
	else if (panel_name)
		note("no panel is called '%s' yet, so nothing will show; see oledctl list",
		     panel_name);
	else
		note("no panel found, so the program runs without the driver; see oledctl doctor");
	return output;
}

/* Return whether a panel has come that needs the picture. */
bool output_look_again(struct output *output)
{
	struct fb_var_screeninfo var;

	if (output->preview >= 0)
		return false;
	if (output->is_attached && ioctl(output->fb.fd, FBIOGET_VSCREENINFO, &var))
		detach(output);
	if (!output->is_attached)
		return attach(output);
	read_panel(output);
	return false;
}

/* A module that is smaller than the panel has its top left corner. */
static struct bitmap *picture_of(const struct output *output, const struct chip *chip)
{
	struct bitmap *glass = glass_picture(chip), *whole;

	if (glass->width == output->width && glass->height == output->height)
		return glass;
	whole = bitmap_new(output->width, output->height, DARK);
	bitmap_paste(whole, glass, 0, 0);
	g_free(glass);
	return whole;
}

static size_t size_of(const struct bitmap *picture)
{
	return sizeof(*picture) + picture->width * picture->height;
}

static void note_size(struct output *output, const struct chip *chip)
{
	const struct module *module = &chip->module;
	const char *wanted = glass_size_wanted(chip);
	int width = module_width(module), height = module_height(module);

	if (wanted)
		note("the program is written for %s, but the panel is %dx%d; %s", wanted,
		     MAX(module->segments, module->lines), MIN(module->segments, module->lines),
		     "set its size in the program");
	else if (width != output->width || height != output->height)
		note("no %s is %dx%d, so the program gets one of %dx%d",
		     chip_controller(chip)->name, output->width, output->height, width, height);
	else
		return;
	output->has_noted_size = true;
}

static void put_picture(struct output *output, const struct bitmap *picture)
{
	const struct fbdev *fb = &output->fb;

	G_LOCK(panels);
	if (!output->shown && console_is_on(fb) && !console_detach(fb))
		note("the console will draw over this; run sudo oledctl console off");
	overlap_warn(fb, (struct rect){ 0, 0, output->width, output->height });
	G_UNLOCK(panels);
	if (!fbdev_try_draw(fb, picture, 0, 0))
		detach(output);
}

/* Contrast 0 is dim on the chip, where brightness 0 is off. */
static int brightness_of(const struct chip *chip)
{
	const struct chip_look *look = &chip->registers.look;

	return look->has_contrast ? MAX(motion_faded(chip, look->contrast), 1) : -1;
}

/* An "off" waits for the "on" that may follow it, unless the program is known to blink. */
static void follow_off(struct output *output, const struct shot *shot, gint64 now_us)
{
	bool on = shot->chip.registers.look.on;

	if (!on && !output->off_since_us) {
		output->off_since_us = now_us;
		output->off_is_bare = output->shown;
	}
	output->off_is_bare &= !shot->has_data;
	output->off_is_delayed = !on && now_us < output->off_since_us + OFF_DELAY_US;
	if (on && output->off_since_us) {
		output->blinks = output->off_is_bare;
		output->off_since_us = 0;
	}
}

/* Return when the last shot should be shown again, or NEVER. */
gint64 output_due(const struct output *output)
{
	return output->off_is_delayed ? output->off_since_us + OFF_DELAY_US : NEVER;
}

/*
 * A display that is off is drawn dark as well as blanked. So it stays dark when something else
 * lights the panel, as we do ourselves after the last shot.
 */
void output_show(struct output *output, const struct shot *shot, bool is_last)
{
	const struct chip *chip = &shot->chip;
	g_autofree struct bitmap *picture = picture_of(output, chip);
	bool differs = !output->shown || memcmp(output->shown, picture, size_of(picture));
	bool on = chip->registers.look.on;

	if (on && shot->has_data && !output->has_noted_size)
		note_size(output, chip);
	if (output->preview >= 0) {
		send(output->preview, picture, size_of(picture), MSG_NOSIGNAL);
		return;
	}
	follow_off(output, shot, g_get_monotonic_time());
	/* One that only sets the contrast, say, leaves the picture alone. */
	output->has_drawn = output->has_drawn || shot->has_data || bitmap_ink(picture).width > 0;
	if (output->off_is_delayed && !output->blinks && !is_last)
		return;
	output->has_drawn |= !on;

	if (output->is_attached && !on && !output->off_is_delayed && !is_last)
		override_blanking(&output->fb, BLANKING_BLANKED);
	if (output->is_attached && output->has_drawn && (differs || shot->has_data)) {
		put_picture(output, picture);
		g_free(output->shown);
		output->shown = g_steal_pointer(&picture);
	}
	if (output->is_attached && on && !is_last) {
		override_brightness(&output->fb, brightness_of(chip));
		override_blanking(&output->fb, BLANKING_LIT);
	}
}

/* Return once the panel has the picture, and no sooner than a scan after @began_us. */
void output_wait(const struct output *output, gint64 began_us)
{
	guint32 crtc = 0;
	gint64 left;

	if (output->is_attached)
		ioctl(output->fb.fd, FBIO_WAITFORVSYNC, &crtc);
	/* That does not wait for a panel that is blanked, hidden or lost. */
	left = began_us + G_USEC_PER_SEC / output->rate - g_get_monotonic_time();
	if (left > 0)
		g_usleep(left);
}

/* Brightness and blanking are the owner's again. */
void output_release(struct output *output)
{
	output->off_since_us = 0;
	output->off_is_delayed = false;
	output->blinks = false;
	overrides_release(&output->fb);
}

/* The stand-in is as the last run left it, unless something else has drawn since. */
void output_load_chips(struct output *output, struct stand_in *stand_in)
{
	if (!output->is_attached)
		return;
	output->found = fbdev_capture(&output->fb, 1);
	if (chip_store_load(&output->panel, output->found, stand_in->chips)) {
		g_autofree struct bitmap *picture = picture_of(output, stand_in_chip(stand_in));

		output->has_drawn = !memcmp(picture, output->found, size_of(picture));
	}
}

void output_save_chips(const struct output *output, const struct stand_in *stand_in)
{
	if (output->is_attached && (output->shown || output->found))
		chip_store_save(&output->panel, output->shown ?: output->found, stand_in->chips);
}
