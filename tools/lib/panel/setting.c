// SPDX-License-Identifier: GPL-2.0-only
/* The settings that a program can override. Reading and writing are safe in a signal handler. */
#include <errno.h>
#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/panel/setting.h"

const char *const setting_names[SETTING_COUNT] = {
	"brightness", "bl_power", "dpms", "idle_ms", "shift_ms", "scroll", "fade", "zoom",
	"invert", "all_on", "start_line_scroll", "deep_dim",
};

void setting_files_open(struct setting_files *files, const struct fbdev *fb)
{
	setting_files_close(files);
	*files = (struct setting_files){
		.fb = fb,
		.backlight = open(fb->panel->backlight, O_PATH | O_CLOEXEC),
		.connector = open(fb->panel->connector, O_PATH | O_CLOEXEC),
		.controls = open(fb->panel->controls, O_PATH | O_CLOEXEC),
	};
}

void setting_files_close(struct setting_files *files)
{
	if (!g_steal_pointer(&files->fb))
		return;
	close(files->backlight);
	close(files->connector);
	close(files->controls);
}

struct setting_value setting_value_of(const char *text)
{
	struct setting_value value = {};

	g_strlcpy(value.text, text, sizeof(value.text));
	return value;
}

bool setting_values_equal(struct setting_value a, struct setting_value b)
{
	return !memcmp(&a, &b, sizeof(a));
}

static int open_setting(const struct setting_files *files, int setting, int mode)
{
	int folder = setting < SETTING_DPMS ? files->backlight :
		     setting == SETTING_DPMS ? files->connector : files->controls;

	return openat(folder, setting_names[setting], mode | O_CLOEXEC);
}

/* The value is empty if the panel lacks the setting, or has gone. */
struct setting_value setting_read(const struct setting_files *files, int setting)
{
	int fd = open_setting(files, setting, O_RDONLY);
	struct setting_value value = {};

	if (read(fd, value.text, sizeof(value.text) - 1) > 0)
		*strchrnul(value.text, '\n') = 0;
	close(fd);
	return value;
}

/* Return 0, or an errno. */
int setting_write(const struct setting_files *files, int setting, struct setting_value value)
{
	bool on = setting_values_equal(value, setting_value_of(DPMS_ON));
	int fd, error = 0;

	if (setting == SETTING_DPMS)
		return ioctl(files->fb->fd, FBIOBLANK, on ? FB_BLANK_UNBLANK : FB_BLANK_POWERDOWN) ?
		       errno : 0;
	fd = open_setting(files, setting, O_WRONLY);
	if (fd < 0 || write(fd, value.text, strnlen(value.text, sizeof(value.text))) < 0)
		error = errno;
	close(fd);
	return error;
}
