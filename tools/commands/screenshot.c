// SPDX-License-Identifier: GPL-2.0-only
/* oledctl screenshot. */
#include <fcntl.h>
#include <unistd.h>

#include "commands/commands.h"
#include "formats/png_writer.h"
#include "panel/fbdev.h"
#include "picture/picture.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"

/* Without debugfs only the picture of the console and of fbdev programs can be had. */
static struct bitmap *capture_fbdev(const struct panel *panel)
{
	g_autofree char *threshold = attribute_read(panel->controls, "threshold");
	struct fbdev fb;

	fbdev_open(&fb, panel, O_RDONLY);
	if (fbdev_is_hidden(&fb))
		die("another program holds %s; its picture needs root and a mounted debugfs",
		    panel->card);
	if (attribute_is(panel->controls, "dither", "1"))
		note("the driver's dither is left out; it needs root and a mounted debugfs");
	return fbdev_capture(&fb, atoi(threshold ?: "128"));
}

int cmd_screenshot(char **argv)
{
	const struct picture_options as_it_is = { .fit = FIT_NONE, .threshold = 128 };
	g_autofree struct bitmap *bitmap = NULL;
	g_autofree char *pbm = NULL;
	const struct panel *panel;
	const char *output;

	panel_add_option();
	output = *options_parse(argv, "OUT.png", 1, 1);
	panel = panel_choose();
	pbm = g_build_filename(panel->debugfs, "picture", NULL);
	if (access(pbm, R_OK)) {
		bitmap = capture_fbdev(panel);
	} else {
		struct picture picture = picture_load(pbm, &as_it_is, panel->width, panel->height);

		bitmap = g_steal_pointer(&picture.frames[0].bitmap);
		picture_free(&picture);
	}
	save_png(bitmap, output);
	return EXIT_SUCCESS;
}
