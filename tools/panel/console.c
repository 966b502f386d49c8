// SPDX-License-Identifier: GPL-2.0-only
/* Moving the kernel's framebuffer console onto a panel and off it. */
#include <errno.h>
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "panel/console.h"
#include "support/files.h"
#include "support/report.h"
#include "text/layout.h"

/* Low enough for the console's dark red and blue, whose luma is 51 and 19. */
#define CONSOLE_THRESHOLD	"16"
#define DEFAULT_THRESHOLD	"128"

#define GLYPH_ROWS	32	/* that KD_FONT_OP_SET expects for each glyph */
#define MAX_GLYPHS	512

/* Return fbcon's folder in sysfs, or NULL if it has never had a screen. */
static char *fbcon_folder(void)
{
	char **folders = find_paths("/sys/class/vtconsole", "vtcon*");
	char *found = NULL;

	for (char **folder = folders; *folder && !found; folder++)
		if (attribute_is(*folder, "name", "(M) frame buffer device"))
			found = g_strdup(*folder);
	g_strfreev(folders);
	return found;
}

static bool shows_vt(const struct fbdev *fb, int vt)
{
	struct fb_con2fbmap map = { .console = vt };

	return !ioctl(fb->fd, FBIOGET_CON2FBMAP, &map) &&
	       (int)map.framebuffer == fb->panel->fb_number;
}

static bool move_vt(const struct fbdev *fb, int vt, int fb_number)
{
	struct fb_con2fbmap map = { .console = vt, .framebuffer = fb_number };

	return !ioctl(fb->fd, FBIOPUT_CON2FBMAP, &map);
}

/* Return -1 for a terminal that is not in use, since opening it would create it. */
static int open_vt(int vt)
{
	g_autofree char *screen = g_strdup_printf("/sys/class/vc/vcs%d", vt);
	g_autofree char *tty = g_strdup_printf("/dev/tty%d", vt);

	return access(screen, F_OK) ? -1 : open(tty, O_RDWR | O_NOCTTY | O_CLOEXEC);
}

bool console_is_on(const struct fbdev *fb)
{
	g_autofree char *fbcon = fbcon_folder();

	if (!fbcon || !attribute_is(fbcon, "bind", "1"))
		return false;
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (shows_vt(fb, vt))
			return true;
	return false;
}

static void store_glyph(guint8 *cell, int width, struct font *font, gunichar character)
{
	g_autofree struct bitmap *glyph = layout_character(font, character);

	for (int y = 0; y < glyph->height; y++)
		for (int x = 0; x < width; x++)
			if (bitmap_get(glyph, x, y) == LIT)
				cell[y * ((width + 7) / 8) + x / 8] |= 0x80 >> x % 8;
}

/* Glyphs go where the terminal's character map expects them, so that map can stay. */
static bool load_font(int tty, struct font *font)
{
	g_autofree struct unipair *pairs = g_new(struct unipair, G_MAXUINT16);
	g_autofree struct bitmap *widest = layout_character(font, 'M');
	int cell_size = (widest->width + 7) / 8 * GLYPH_ROWS;
	g_autofree guint8 *cells = g_malloc0(MAX_GLYPHS * cell_size);
	struct unimapdesc map = { G_MAXUINT16, pairs };
	bool filled[MAX_GLYPHS] = {};
	struct console_font_op op = {
		.op = KD_FONT_OP_SET,
		.width = widest->width,
		.height = widest->height,
		.charcount = MAX_GLYPHS / 2,
		.data = cells,
	};

	if (ioctl(tty, GIO_UNIMAP, &map))
		return false;
	for (const struct unipair *pair = pairs; pair < pairs + map.entry_ct; pair++) {
		if (pair->fontpos >= MAX_GLYPHS || filled[pair->fontpos] ||
		    !g_unichar_isprint(pair->unicode) || !font_has(font, pair->unicode))
			continue;
		filled[pair->fontpos] = true;
		store_glyph(cells + pair->fontpos * cell_size, op.width, font, pair->unicode);
		if (pair->fontpos >= op.charcount)
			op.charcount = MAX_GLYPHS;
	}
	return !ioctl(tty, KDFONTOP, &op);
}

void console_attach(const struct fbdev *fb, struct font *font)
{
	g_autofree char *fbcon = fbcon_folder();

	if (!attribute_write(fb->panel->controls, "threshold", CONSOLE_THRESHOLD))
		die_errno("set", "the threshold");
	if (fbcon && !attribute_write(fbcon, "bind", "1"))
		die_errno("start", "the console");
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		int tty = open_vt(vt);

		if (!move_vt(fb, vt, fb->panel->fb_number))
			die_errno("move the console to", fb->panel->fb);
		if (tty < 0)
			continue;
		if (!load_font(tty, font))
			note("tty%d keeps its font: %s", vt, g_strerror(errno));
		close(tty);
	}
}

/* Return the number of a framebuffer that is no panel, such as HDMI, or -1. */
static int find_monitor(void)
{
	char **folders = find_paths("/sys/class/graphics", "fb[0-9]*");
	int number = -1;

	for (char **folder = folders; *folder && number < 0; folder++) {
		g_autofree char *driver = link_name(*folder, "device/driver");

		if (!panel_owns_driver(driver))
			number = atoi(strrchr(*folder, 'b') + 1);
	}
	g_strfreev(folders);
	return number;
}

static bool move_to_monitor(const struct fbdev *fb, int monitor)
{
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		struct console_font_op op = { .op = KD_FONT_OP_SET_DEFAULT };
		int tty;

		if (!shows_vt(fb, vt))
			continue;
		if (!move_vt(fb, vt, monitor))
			return false;
		tty = open_vt(vt);
		if (tty >= 0) {
			ioctl(tty, KDFONTOP, &op);
			close(tty);
		}
	}
	return true;
}

/* Send the console to a monitor or, without one, stop it. On failure errno tells why. */
bool console_detach(const struct fbdev *fb)
{
	g_autofree char *fbcon = fbcon_folder();
	int monitor = find_monitor();

	if (monitor < 0 ? !attribute_write(fbcon, "bind", "0") : !move_to_monitor(fb, monitor))
		return false;
	if (attribute_is(fb->panel->controls, "threshold", CONSOLE_THRESHOLD))
		attribute_write(fb->panel->controls, "threshold", DEFAULT_THRESHOLD);
	return true;
}
