// SPDX-License-Identifier: GPL-2.0-only
/* Finding a panel's input devices, and what their keys mean. */
#include <errno.h>
#include <fcntl.h>
#include <time.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/key_device.h"
#include "lib/root.h"

/* As oledctl overlay names them. The panel's node follows. */
#define BUTTONS_NAME	"oled-buttons"
#define ENCODER_NAME	"oled-encoder"

#define LONG_BITS	(8 * sizeof(long))
#define KEY_LONGS	(KEY_CNT / LONG_BITS + 1)

static const struct {
	int code;
	enum key_role role;
} common_keys[] = {
	{ KEY_UP, ROLE_UP }, { KEY_DOWN, ROLE_DOWN }, { KEY_LEFT, ROLE_LEFT },
	{ KEY_RIGHT, ROLE_RIGHT },
	{ BTN_DPAD_UP, ROLE_UP }, { BTN_DPAD_DOWN, ROLE_DOWN }, { BTN_DPAD_LEFT, ROLE_LEFT },
	{ BTN_DPAD_RIGHT, ROLE_RIGHT },
	{ KEY_ENTER, ROLE_PRESS }, { KEY_KPENTER, ROLE_PRESS }, { KEY_OK, ROLE_PRESS },
	{ KEY_SELECT, ROLE_PRESS },
	{ KEY_ESC, ROLE_BACK }, { KEY_BACK, ROLE_BACK }, { KEY_EXIT, ROLE_BACK },
};

const char *key_role_name(enum key_role role)
{
	g_auto(GStrv) names = g_strsplit(KEY_ROLES, "|", 0);

	return g_intern_string(names[role]);
}

static bool is_for_panel(const char *name, const struct panel *panel)
{
	g_autofree char *buttons = NULL;
	g_autofree char *encoder = NULL;
	g_autofree char *node = NULL;

	if (!g_str_has_prefix(name, BUTTONS_NAME) && !g_str_has_prefix(name, ENCODER_NAME))
		return false;
	if (!panel_list()[1])
		return true;
	node = link_name(panel->device, "of_node");
	buttons = g_strconcat(BUTTONS_NAME " ", node, NULL);
	encoder = g_strdelimit(g_strconcat(ENCODER_NAME "-", node, NULL), "@", '-');
	return !strcmp(name, buttons) || !strcmp(name, encoder);
}

/*
 * Return the paths of the devices with that path or name or, without one, of the panel's own.
 * No other is ever opened: it may be the keyboard on which a password is typed.
 */
char **key_devices_find(const char *named, const struct panel *panel)
{
	g_auto(GStrv) folders = find_paths(root_path("/sys/class/input"), "event*");
	char **paths = g_new0(char *, g_strv_length(folders) + 2), **path = paths;

	if (named && *named == '/') {
		*path = g_strdup(named);
		return paths;
	}
	for (char **folder = folders; *folder; folder++) {
		g_autofree char *name = attribute_read(*folder, "device/name");

		if (name && (named ? !strcmp(name, named) : is_for_panel(name, panel)))
			*path++ = g_strdup(root_path("/dev/input%s", strrchr(*folder, '/')));
	}
	return paths;
}

static bool has_bit(const unsigned long *bits, int bit)
{
	return bits[bit / LONG_BITS] >> bit % LONG_BITS & 1;
}

enum key_role key_device_role(const struct key_device *device, int code)
{
	if (code >= BTN_0 && code <= BTN_0 + ROLE_PRESS)
		return code - BTN_0;
	for (size_t i = 0; i < G_N_ELEMENTS(common_keys); i++)
		if (common_keys[i].code == code)
			return common_keys[i].role;
	for (enum key_role role = ROLE_A; role <= ROLE_C; role++)
		if (code && device->lettered[role] == code)
			return role;
	return ROLE_OTHER;
}

/* Return how many detents it was turned downwards. An encoder has X unless it is told otherwise. */
int key_event_steps(const struct input_event *event)
{
	if (event->type != EV_REL)
		return 0;
	if (event->code == REL_WHEEL)
		return -event->value;
	return event->code == REL_DIAL || event->code == REL_X ? event->value : 0;
}

/* A case's few buttons may have any codes, so they get letters. A keyboard's keys do not. */
static void learn_roles(struct key_device *device)
{
	unsigned long keys[KEY_LONGS] = {}, axes[1] = {};
	int unknown[ROLE_C + 1] = {}, count = 0;

	ioctl(device->fd, EVIOCGBIT(EV_KEY, sizeof(keys)), keys);
	ioctl(device->fd, EVIOCGBIT(EV_REL, sizeof(axes)), axes);
	for (int code = 1; code < KEY_CNT; code++) {
		if (!has_bit(keys, code))
			continue;
		if (key_device_role(device, code) != ROLE_OTHER)
			device->roles |= 1 << key_device_role(device, code);
		else if (count++ <= ROLE_C)
			unknown[count - 1] = code;
	}
	if (count <= ROLE_C + 1 && !(device->roles & ((1 << count) - 1))) {
		memcpy(device->lettered, unknown, sizeof(unknown));
		device->roles |= (1 << count) - 1;
	}
	if (has_bit(axes, REL_DIAL) || has_bit(axes, REL_X) || has_bit(axes, REL_WHEEL))
		device->roles |= 1 << ROLE_UP | 1 << ROLE_DOWN;
}

/* Return NULL, or why it cannot be used. */
const char *key_device_open(struct key_device *device, const char *path)
{
	int clock = CLOCK_MONOTONIC;

	*device = (struct key_device){
		g_intern_string(path), open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)
	};
	if (device->fd < 0)
		return errno == EACCES ? "that takes root, or the group input" : g_strerror(errno);
	if (ioctl(device->fd, EVIOCSCLOCKID, &clock)) {
		close(device->fd);
		return "it is no input device";
	}
	learn_roles(device);
	return NULL;
}

bool key_is_down(int fd, int code)
{
	unsigned long keys[KEY_LONGS] = {};

	return ioctl(fd, EVIOCGKEY(sizeof(keys)), keys) >= 0 && has_bit(keys, code);
}
