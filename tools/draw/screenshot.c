// SPDX-License-Identifier: GPL-2.0-only
/* oledctl screenshot. */
#include <fcntl.h>
#include <unistd.h>

#include "draw/commands.h"
#include "graphics/picture/packing.h"
#include "graphics/screen/screen.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define FOLLOW_MS	50
#define PBM_HEADER_SIZE	16	/* at most */

struct camera {
	const struct panel *panel;
	char *pbm;		/* in debugfs, or NULL if that cannot be read */
	struct fbdev fb;
};

/* Without debugfs only the picture of the console and of fbdev programs can be had. */
static void camera_open(struct camera *camera, const struct panel *panel)
{
	camera->panel = panel;
	camera->pbm = g_build_filename(panel->debugfs, "picture", NULL);
	if (!access(camera->pbm, R_OK))
		return;
	g_clear_pointer(&camera->pbm, g_free);
	fbdev_open(&camera->fb, panel, O_RDONLY);
	if (fbdev_is_hidden(&camera->fb))
		die("another program holds %s; its picture needs root and a mounted debugfs",
		    panel->card);
	if (attribute_is(panel->controls, "dither", "1"))
		note("the driver's dither is left out; it needs root and a mounted debugfs");
}

/* The pixels of a binary PBM are its last bytes, and a set bit is dark. */
static struct bitmap *capture(struct camera *camera)
{
	const struct packing packing = { ORDER_GFX, camera->panel->width, camera->panel->height };
	size_t size = packing_size(packing);
	g_autoptr(GByteArray) pbm = NULL;
	struct bitmap *bitmap;

	if (!camera->pbm)
		return fbdev_capture_shown(&camera->fb);
	pbm = input_load(camera->pbm, size + PBM_HEADER_SIZE);
	if (!pbm || pbm->len <= size)
		die("%s is no picture of %dx%d", camera->pbm, packing.width, packing.height);
	bitmap = bitmap_new(packing.width, packing.height, DARK);
	for (int y = 0; y < packing.height; y++)
		for (int x = 0; x < packing.width; x++)
			if (!packing_get(packing, pbm->data + pbm->len - size, x, y))
				bitmap_set(bitmap, x, y, LIT);
	return bitmap;
}

/* A mirror also shows what the chip does to the whole picture. */
static void mirror(struct camera *camera, struct screen *screen)
{
	const struct panel *panel = camera->panel;
	g_autofree char *state = attribute_read(panel->controls, "state");
	g_autofree struct bitmap *bitmap = NULL;
	g_autofree char *caption = NULL;

	if (!state)
		die("%s has gone", panel->name);
	bitmap = capture(camera);
	if (attribute_is(panel->controls, "invert", "1"))
		bitmap_invert(bitmap);
	if (!strcmp(state, "blanked") ||
	    (!strcmp(state, "idle") && attribute_is(panel->controls, "idle_action", "off")))
		memset(bitmap->pixels, DARK, bitmap->width * bitmap->height);
	caption = g_strdup_printf("%s: %s", panel->name,
				  !camera->pbm && fbdev_has_message(&camera->fb) ?
				  "beneath a message" : state);
	screen->caption = caption;
	screen_show(screen, bitmap);
	screen->caption = NULL;
}

int cmd_screenshot(char **argv)
{
	g_autofree struct bitmap *bitmap = NULL;
	struct screen screen = {};
	struct camera camera = {};
	const struct panel *panel;
	bool following = false;
	const struct option_spec specs[] = {
		{ "follow", 'F', NULL, "mirror the panel in this terminal, or record it in OUT.gif",
		  OPTION_FLAG(&following) },
		{ "preview", 0, NULL, "show it once in this terminal",
		  OPTION_FLAG(&screen.preview) },
		{}
	};

	options_add(specs);
	panel_add_option();
	screen.output = *options_parse(argv, "[OUT.png|OUT.gif]", 0, 1);
	if (!screen.output && !following && !screen.preview)
		die_usage("usage: oledctl screenshot [OPTION]... OUT.png, or --follow");
	panel = panel_choose();
	screen_open_stand_in(&screen, panel->width, panel->height);
	camera_open(&camera, panel);
	while (following) {
		mirror(&camera, &screen);
		wait_for_input(-1, now_ms() + FOLLOW_MS);
	}
	bitmap = capture(&camera);
	screen_show(&screen, bitmap);
	g_free(camera.pbm);
	return EXIT_SUCCESS;
}
