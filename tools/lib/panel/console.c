// SPDX-License-Identifier: GPL-2.0-only
/* Moving the kernel's framebuffer console onto a panel and off it. */
#include <fcntl.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/console.h"
#include "lib/report.h"

/* Low enough for the console's dark red and blue, whose luma is 51 and 19. */
#define CONSOLE_THRESHOLD	"16"
/* A file of this name says that the console was put on the panel, and has the threshold before. */
#define CHOSEN_SUFFIX		".console"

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
int console_open_vt(int vt)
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

/* Return the terminal that the panel shows now, or 0. */
int console_visible_vt(const struct fbdev *fb)
{
	g_autofree char *active = attribute_read("/sys/class/tty/tty0", "active");
	int vt = active && g_str_has_prefix(active, "tty") ? atoi(active + 3) : 0;

	return vt && console_is_on(fb) && shows_vt(fb, vt) ? vt : 0;
}

/* Return the threshold that console_attach() found, or NULL if this binding has seen none. */
static char *read_owners_threshold(const struct panel *panel)
{
	g_autofree char *path = panel_state_path(panel, CHOSEN_SUFFIX);
	g_autofree char *text = NULL;
	char *threshold;

	if (!g_file_get_contents(path, &text, NULL, NULL) ||
	    strtoul(text, &threshold, 10) != panel->binding)
		return NULL;
	return g_strdup(g_strstrip(threshold));
}

static void lower_threshold(const struct panel *panel)
{
	g_autofree char *before = attribute_read(panel->controls, "threshold");
	g_autofree char *text = g_strdup_printf("%u %s\n", panel->binding, before ?: "");
	g_autofree char *path = panel_make_state_path(panel, CHOSEN_SUFFIX);

	if (!attribute_write(panel->controls, "threshold", CONSOLE_THRESHOLD))
		die_errno("set", "the threshold");
	if (!console_was_chosen(panel) || g_strcmp0(before, CONSOLE_THRESHOLD))
		g_file_set_contents(path, text, -1, NULL);
}

/* One that the owner has set since stands. */
static void restore_threshold(const struct panel *panel)
{
	g_autofree char *path = panel_state_path(panel, CHOSEN_SUFFIX);
	g_autofree char *before = read_owners_threshold(panel);

	if (before && attribute_is(panel->controls, "threshold", CONSOLE_THRESHOLD))
		attribute_write(panel->controls, "threshold", before);
	unlink(path);
}

void console_attach(const struct fbdev *fb)
{
	g_autofree char *fbcon = fbcon_folder();

	lower_threshold(fb->panel);
	if (fbcon && !attribute_write(fbcon, "bind", "1"))
		die_errno("start", "the console");
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (!move_vt(fb, vt, fb->panel->fb_number))
			die_errno("move the console to", fb->panel->fb);
}

/* Whether console_attach() put it there, rather than the order of probing. */
bool console_was_chosen(const struct panel *panel)
{
	g_autofree char *threshold = read_owners_threshold(panel);

	return threshold;
}

/* Return the number of a framebuffer that is no panel, such as HDMI, or -1. */
int console_find_monitor(void)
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
		tty = console_open_vt(vt);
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
	int monitor = console_find_monitor();

	if (monitor < 0 ? !attribute_write(fbcon, "bind", "0") : !move_to_monitor(fb, monitor))
		return false;
	restore_threshold(fb->panel);
	return true;
}

/* A console that was stopped for want of a monitor does not start by itself when one comes. */
void console_restart_on_monitor(const struct fbdev *fb)
{
	g_autofree char *fbcon = fbcon_folder();
	int monitor = console_find_monitor();

	if (monitor < 0 || !fbcon || attribute_is(fbcon, "bind", "1"))
		return;
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++)
		if (!move_vt(fb, vt, monitor))
			die_errno("start the console on", "the monitor");
}
