// SPDX-License-Identifier: GPL-2.0-only
/* A panel for the trials. However the program ends, its picture and controls are put back. */
#include <fcntl.h>
#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "draw/check/takeover.h"
#include "lib/cleanup.h"
#include "lib/panel/console.h"
#include "lib/panel/controls.h"
#include "lib/panel/override.h"
#include "lib/report.h"

static struct fbdev fb;
static guint8 *picture;
static bool has_picture;	/* to put back */
/* The terminal that is kept from drawing on the panel, or -1. */
static int paused_tty = -1;

static size_t picture_size(void)
{
	return (size_t)fb.var.yres * fb.fix.line_length;
}

static off_t picture_offset(void)
{
	return (off_t)fb.var.yoffset * fb.fix.line_length;
}

/* This is safe in a signal handler. */
void takeover_end(void)
{
	if (!has_picture)
		return;
	has_picture = pwrite(fb.fd, picture, picture_size(), picture_offset()) < 0;
	overrides_release(&fb);
	if (paused_tty >= 0)
		ioctl(paused_tty, KDSETMODE, KD_TEXT);
}

static void pause_console(void)
{
	int vt = console_visible_vt(&fb), tty, mode;
	g_autofree char *name = g_strdup_printf("/dev/tty%d", vt);

	if (!vt)
		return;
	if (!g_strcmp0(ttyname(STDIN_FILENO), name))
		die("this terminal is on the panel, so its questions would not show; use another");
	tty = console_open_vt(vt);
	if (tty < 0 || ioctl(tty, KDGETMODE, &mode))
		die_errno("open", name);
	if (mode == KD_TEXT && !ioctl(tty, KDSETMODE, KD_GRAPHICS))
		paused_tty = tty;
}

void takeover_begin(const struct panel *panel)
{
	fbdev_open(&fb, panel, O_RDWR);
	if (fbdev_is_hidden(&fb))
		panel_die_held(panel);

	picture = g_malloc(picture_size());
	if (pread(fb.fd, picture, picture_size(), picture_offset()) != (ssize_t)picture_size())
		die_errno("read", panel->fb);
	has_picture = true;
	overrides_take_priority(&fb);
	override_blanking(&fb, BLANKING_LIT);
	cleanup_add(takeover_end);
	pause_console();
}

/* Return the value, which the caller frees, or NULL if the panel lacks the control. */
char *takeover_get(const char *control)
{
	return control_read(fb.panel, control_find(control));
}

/* Return false if the panel lacks the control. */
bool takeover_set(const char *name, const char *value)
{
	g_autofree char *before = takeover_get(name);

	if (before && !override_control(&fb, name, value))
		die_errno("set", name);
	return before;
}

void takeover_draw(const struct bitmap *bitmap)
{
	fbdev_draw(&fb, bitmap, 0, 0);
}
