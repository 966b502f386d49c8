/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PANEL_H
#define OLEDCTL_PANEL_H

#include <glib.h>
#include <stdbool.h>

#define PANEL_HELD_CURE "end it or, for a desktop, run sudo oledctl desktop off and reboot"

struct panel {
	char *name;		/* of its device: "1-003c", "spi0.0" */
	char *device;		/* folder in sysfs */
	char *controls;		/* folder in sysfs */
	char *backlight;	/* folder in sysfs */
	char *connector;	/* folder in sysfs */
	const char *debugfs;	/* folder, which only root can read */
	const char *card;	/* "/dev/dri/card0" */
	const char *fb;		/* "/dev/fb0", or NULL */
	int fb_number;
	int width, height;
	guint32 binding;	/* differs each time that the driver is bound to it */
};

struct panel **panel_list(void);
void panel_list_forget(void);
bool panel_find_again(const struct panel *panel);
char *panel_state_path(const struct panel *panel, const char *suffix);
char *panel_make_state_path(const struct panel *panel, const char *suffix);
bool panel_owns_driver(const char *driver);
void panel_add_option(void);
const char *panel_wanted(void);
bool panel_was_named(void);
bool panel_is_called(const struct panel *panel, const char *name);
char *panel_stable_name(const struct panel *panel);
const struct panel *panel_choose(void);
bool panel_has_master(const struct panel *panel);
bool panel_is_blanked(const struct panel *panel);
bool process_has_open(const char *process, const char *device, bool for_writing);
char *panel_holder(const struct panel *panel);
G_GNUC_NORETURN void panel_die_held(const struct panel *panel);

#endif
