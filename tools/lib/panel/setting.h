/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PANEL_SETTING_H
#define OLEDCTL_PANEL_SETTING_H

#include "lib/panel/fbdev.h"

/* The backlight's come first, and those of oledctl check follow. */
enum { SETTING_BRIGHTNESS, SETTING_BL_POWER, SETTING_DPMS, SETTING_COUNT = 12 };

#define DPMS_ON		"On"
#define DPMS_OFF	"Off"

/* As its file in sysfs has it, filled up with zeros. */
struct setting_value {
	char text[12];
};

/* Folders that die with the panel's binding, so no other panel is ever reached. */
struct setting_files {
	const struct fbdev *fb;		/* NULL while they are not open */
	int backlight, connector, controls;
};

extern const char *const setting_names[SETTING_COUNT];

void setting_files_open(struct setting_files *files, const struct fbdev *fb);
void setting_files_close(struct setting_files *files);
struct setting_value setting_value_of(const char *text);
bool setting_values_equal(struct setting_value a, struct setting_value b);
struct setting_value setting_read(const struct setting_files *files, int setting);
int setting_write(const struct setting_files *files, int setting, struct setting_value value);

#endif
