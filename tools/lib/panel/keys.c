// SPDX-License-Identifier: GPL-2.0-only
/* The panel's buttons. No input device is opened unless it was set up or named for the panel. */
#include <errno.h>
#include <fcntl.h>
#include <linux/input.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/panel/keys.h"
#include "lib/report.h"
#include "lib/root.h"
#include "lib/waiting.h"

#define SEEK_MS		5000
/* As "oledctl overlay --buttons" sets them up. A space and the panel's node follow the name. */
#define OWN_NAME	"oled-buttons"
#define OWN_UP		BTN_3
#define OWN_LEFT	BTN_5

void keys_init(struct keys *keys)
{
	*keys = (struct keys){ -1 };
}

static bool is_for_panel(const char *name, const struct panel *panel)
{
	g_autofree char *node = NULL;
	g_autofree char *own = NULL;

	if (!g_str_has_prefix(name, OWN_NAME))
		return false;
	if (!panel_list()[1])
		return true;
	node = link_name(panel->device, "of_node");
	own = g_strconcat(OWN_NAME " ", node, NULL);
	return !strcmp(name, own);
}

/* Return the path of the device with that name or, without one, of the panel's own; or NULL. */
static char *find_device(const char *named, const struct panel *panel)
{
	g_auto(GStrv) folders = find_paths(root_path("/sys/class/input"), "event*");

	for (char **folder = folders; *folder; folder++) {
		g_autofree char *name = attribute_read(*folder, "device/name");

		if (name && (named ? !strcmp(name, named) : is_for_panel(name, panel)))
			return g_strdup(root_path("/dev/input%s", strrchr(*folder, '/')));
	}
	return NULL;
}

/* Return NULL, or why it cannot be used. */
static const char *open_device(struct keys *keys, const char *path)
{
	int version;

	keys->fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	if (keys->fd < 0)
		return errno == EACCES ? "that takes root, or the group input" : g_strerror(errno);
	if (!ioctl(keys->fd, EVIOCGVERSION, &version))
		return NULL;
	keys_close(keys);
	return "it is no input device";
}

/* Call this at each update: the device may come later, or come back. The panel may be NULL. */
void keys_seek(struct keys *keys, const char *named, const struct panel *panel)
{
	g_autofree char *path = NULL;
	const char *fault;

	if (keys->fd >= 0 || (named ? !g_ascii_strcasecmp(named, "off") : !panel) ||
	    (keys->sought_ms && now_ms() - keys->sought_ms < SEEK_MS))
		return;
	keys->sought_ms = now_ms();
	path = named && *named == '/' ? g_strdup(named) : find_device(named, panel);
	fault = path ? open_device(keys, path) : named ? "no input device has that name" : NULL;
	if (fault && !keys->warned)
		note("cannot read the keys of %s: %s", path ?: named, fault);
	keys->warned |= !!fault;
}

/* Return 1 for the next key that was pressed, -1 if that is one that turns back, or 0 for none. */
int keys_read(struct keys *keys)
{
	struct input_event event;

	if (keys->fd < 0)
		return 0;
	while (read(keys->fd, &event, sizeof(event)) == sizeof(event))
		if (event.type == EV_KEY && event.value == 1)
			return event.code == OWN_UP || event.code == OWN_LEFT ||
			       event.code == KEY_UP || event.code == KEY_LEFT ? -1 : 1;
	if (errno != EAGAIN)
		keys_close(keys);
	return 0;
}

void keys_close(struct keys *keys)
{
	if (keys->fd >= 0)
		close(keys->fd);
	keys->fd = -1;
}
