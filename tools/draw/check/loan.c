// SPDX-License-Identifier: GPL-2.0-only
/* Borrowing a panel. However the program ends, its picture and controls are put back. */
#include <fcntl.h>
#include <linux/kd.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "draw/check/loan.h"
#include "lib/panel/console.h"
#include "lib/panel/controls.h"
#include "lib/report.h"

static struct fbdev fb;
static guint8 *picture;
/* From each control that has been changed to the value that it had. */
static GHashTable *originals;
/* The terminal that is kept from drawing on the panel, or -1. */
static int paused_tty = -1;
static _Atomic int caught_signal;

static void note_signal(int number)
{
	caught_signal = number;
}

static size_t picture_size(void)
{
	return (size_t)fb.var.yres * fb.fix.line_length;
}

static off_t picture_offset(void)
{
	return (off_t)fb.var.yoffset * fb.fix.line_length;
}

static void restore_control(void *control, void *value, G_GNUC_UNUSED void *unused)
{
	g_autofree char *error = control_write(fb.panel, control, value);

	if (error)
		note("%s", error);
}

void loan_end(void)
{
	if (!picture)
		return;
	if (pwrite(fb.fd, picture, picture_size(), picture_offset()) < 0)
		note("cannot put the picture back: %s", g_strerror(errno));
	g_clear_pointer(&picture, g_free);
	g_hash_table_foreach(originals, restore_control, NULL);
	g_clear_pointer(&originals, g_hash_table_destroy);
	if (paused_tty >= 0)
		ioctl(paused_tty, KDSETMODE, KD_TEXT);
}

/* A handler must not do the restoring itself, so whatever waits calls this. */
void loan_exit_if_interrupted(void)
{
	if (!caught_signal)
		return;
	loan_end();
	signal(caught_signal, SIG_DFL);
	raise(caught_signal);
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

void loan_begin(const struct panel *panel)
{
	static const int endings[] = { SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM };
	struct sigaction action = { .sa_handler = note_signal };
	g_autofree guint8 *bytes = NULL;

	fbdev_open(&fb, panel, O_RDWR);
	if (fbdev_is_hidden(&fb))
		panel_die_held(panel);

	bytes = g_malloc(picture_size());
	if (pread(fb.fd, bytes, picture_size(), picture_offset()) != (ssize_t)picture_size())
		die_errno("read", panel->fb);

	for (size_t i = 0; i < G_N_ELEMENTS(endings); i++)
		sigaction(endings[i], &action, NULL);
	originals = g_hash_table_new_full(NULL, NULL, NULL, g_free);
	picture = g_steal_pointer(&bytes);
	before_dying(loan_end);
	pause_console();
}

/* Return the value, which the caller frees, or NULL if the panel lacks the control. */
char *loan_get(const char *control)
{
	return control_read(fb.panel, control_find(control));
}

/* Return false if the panel lacks the control. */
bool loan_set(const char *name, const char *value)
{
	const struct control *control = control_find(name);
	g_autofree char *before = loan_get(name);
	g_autofree char *error = NULL;

	if (!before || !strcmp(before, value))
		return before;
	error = control_write(fb.panel, control, value);
	if (error)
		die("%s", error);
	if (!g_hash_table_contains(originals, control))
		g_hash_table_insert(originals, (void *)control, g_steal_pointer(&before));
	return true;
}

void loan_draw(const struct bitmap *bitmap)
{
	fbdev_draw(&fb, bitmap, 0, 0);
}
