// SPDX-License-Identifier: GPL-2.0-only
/* Finding the driver's panels in sysfs, and choosing one. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/options.h"
#include "lib/panel/panel.h"
#include "lib/report.h"
#include "lib/root.h"

/* From the kernel's drm.h, which Debian 12 has only in libdrm's package. */
#define DRM_IOCTL_AUTH_MAGIC	_IOW('d', 0x11, unsigned int)
#define STATE_FOLDER		"/run/oledctl"

static const char *option;
static struct panel **listed;

bool panel_owns_driver(const char *driver)
{
	static const char *const ours[] = {
		"ssd1306-i2c", "ssd1306-spi", "ssd1306-parallel", NULL
	};

	return driver && g_strv_contains(ours, driver);
}

/* Return the panel behind a folder of /sys/class/drm, or NULL if it is something else. */
static struct panel *panel_of_card(const char *folder)
{
	g_autofree char *driver = link_name(folder, "device/driver");
	g_autofree char *size = attribute_read(folder, "device/oled/size");
	g_autofree char *backlight = find_name(folder, "device/backlight/*");
	g_autofree char *fb = find_name(folder, "device/graphics/fb*");
	g_autofree char *connector = find_name(folder, "card*-*");
	const char *card = strrchr(folder, '/') + 1;
	struct panel *panel;
	struct stat controls;
	int width, height;

	if (!panel_owns_driver(driver) || !size || sscanf(size, "%dx%d", &width, &height) != 2)
		return NULL;

	panel = g_new0(struct panel, 1);
	panel->name = link_name(folder, "device");
	panel->device = g_build_filename(folder, "device", NULL);
	panel->controls = g_build_filename(panel->device, "oled", NULL);
	panel->backlight = g_build_filename(panel->device, "backlight", backlight, NULL);
	panel->connector = g_build_filename(folder, connector, NULL);
	panel->debugfs = root_path("/sys/kernel/debug/dri/%s", card + strlen("card"));
	panel->card = root_path("/dev/dri/%s", card);
	panel->fb = fb ? root_path("/dev/%s", fb) : NULL;
	panel->fb_number = fb ? atoi(fb + strlen("fb")) : -1;
	panel->width = width;
	panel->height = height;
	/* sysfs does not use the number of an inode again. */
	panel->binding = stat(panel->controls, &controls) ? 0 : controls.st_ino;
	return panel;
}

static void free_panel(struct panel *panel)
{
	g_free(panel->name);
	g_free(panel->device);
	g_free(panel->controls);
	g_free(panel->backlight);
	g_free(panel->connector);
	g_free(panel);
}

/* Return all panels, then NULL. They last until panel_list_forget(). */
struct panel **panel_list(void)
{
	struct panel **panels;
	char **cards;
	int count = 0;

	if (listed)
		return listed;
	cards = find_paths(root_path("/sys/class/drm"), "card*");
	panels = g_new0(struct panel *, g_strv_length(cards) + 1);
	for (char **card = cards; *card; card++) {
		panels[count] = panel_of_card(*card);
		if (panels[count])
			count++;
	}
	g_strfreev(cards);
	listed = panels;
	return panels;
}

/* Have the next panel_list() look again. */
void panel_list_forget(void)
{
	for (struct panel **panel = listed; panel && *panel; panel++)
		free_panel(*panel);
	g_clear_pointer(&listed, g_free);
}

/* Describe a listed panel anew, after it was unbound. Return false if it is not back. */
bool panel_find_again(const struct panel *panel)
{
	g_auto(GStrv) cards = find_paths(root_path("/sys/class/drm"), "card*");
	struct panel *known = (struct panel *)panel;
	bool found = false;

	for (char **card = cards; *card && !found; card++) {
		struct panel *other = panel_of_card(*card), old = *known;

		if (!other)
			continue;
		found = !strcmp(other->name, known->name);
		if (found) {
			*known = *other;
			*other = old;
		}
		free_panel(other);
	}
	return found;
}

/* Return where something is kept about the panel until the next boot. The caller frees it. */
char *panel_state_path(const struct panel *panel, const char *suffix)
{
	return g_strconcat(root_path(STATE_FOLDER), "/", panel->name, suffix, NULL);
}

/* The same for a writer. All may look into the folder, whatever the umask is. */
char *panel_make_state_path(const struct panel *panel, const char *suffix)
{
	const char *folder = root_path(STATE_FOLDER);

	if (access(folder, F_OK) && !g_mkdir_with_parents(folder, 0755))
		chmod(folder, 0755);
	return panel_state_path(panel, suffix);
}

void panel_add_option(void)
{
	static const struct option_spec specs[] = {
		{ "panel", 'p', "PANEL", "which panel: its name in oledctl list, or its device",
		  OPTION_TEXT(&option) },
		{}
	};

	options_add(specs);
}

/* Return the argument of --panel or else $OLEDCTL_PANEL, or NULL if that is empty. */
const char *panel_wanted(void)
{
	const char *name = option ?: g_getenv("OLEDCTL_PANEL");

	return name && *name ? name : NULL;
}

bool panel_was_named(void)
{
	return panel_wanted();
}

static bool names_device(const char *name, const char *device)
{
	/* A link that udev made names the device too. */
	g_autofree char *target = realpath(name, NULL);

	return device && (!g_strcmp0(target, device) || !strcmp(name, strrchr(device, '/') + 1));
}

/* Whether a name, a device or a folder of /dev/oled/by-path means this panel. */
bool panel_is_called(const struct panel *panel, const char *name)
{
	return !strcmp(name, panel->name) ||
	       is_same_file(root_path("/dev/oled/by-path/%s/controls", name), panel->controls) ||
	       names_device(name, panel->card) || names_device(name, panel->fb);
}

/* Return the name that is least likely to change at a reboot. The caller frees it. */
char *panel_stable_name(const struct panel *panel)
{
	g_auto(GStrv) folders = find_paths(root_path("/dev/oled/by-path"), "*");

	for (char **folder = folders; *folder; folder++)
		if (panel_is_called(panel, strrchr(*folder, '/') + 1))
			return g_path_get_basename(*folder);
	return g_strdup(panel->name);
}

const struct panel *panel_choose(void)
{
	struct panel **panels = panel_list();
	const char *wanted = panel_wanted();
	GString *names;

	if (!panels[0])
		die("no panel found; oledctl doctor tells why");
	if (!wanted && !panels[1])
		return panels[0];
	for (struct panel **panel = panels; wanted && *panel; panel++)
		if (panel_is_called(*panel, wanted))
			return *panel;

	names = g_string_new(panels[0]->name);
	for (struct panel **panel = panels + 1; *panel; panel++)
		g_string_append_printf(names, ", %s", (*panel)->name);
	if (wanted)
		die("no panel is called '%s'; --panel takes %s", wanted, names->str);
	die("there are several panels; choose with --panel: %s", names->str);
}

/*
 * Whoever opens a card that has no master becomes it, and only a master may
 * authenticate. A blanked panel is left alone: closing its card would light it.
 */
bool panel_has_master(const struct panel *panel)
{
	unsigned int magic = 0;
	bool taken;
	int fd;

	if (attribute_is(panel->controls, "state", "blanked"))
		return false;
	fd = open(panel->card, O_RDONLY | O_CLOEXEC);
	if (fd < 0)
		return false;
	taken = ioctl(fd, DRM_IOCTL_AUTH_MAGIC, &magic) && errno == EACCES;
	close(fd);
	return taken;
}

/* Whether the display is off by DPMS or FBIOBLANK, whatever its backlight says. */
bool panel_is_blanked(const struct panel *panel)
{
	return attribute_is(panel->connector, "dpms", "Off");
}

/* The process is a folder of /proc. The mode of a link in there is that of the open file. */
bool process_has_open(const char *process, const char *device, bool for_writing)
{
	g_auto(GStrv) descriptors = find_paths(process, "fd/*");

	for (char **descriptor = descriptors; *descriptor; descriptor++) {
		g_autofree char *target = g_file_read_link(*descriptor, NULL);
		struct stat link;

		/* A program in a chroot or a container has it under a longer path. */
		if (target && g_str_has_suffix(target, device) &&
		    (!for_writing || (!lstat(*descriptor, &link) && link.st_mode & 0200)))
			return true;
	}
	return false;
}

/* Return "labwc (pid 812)" for each program that has the card open and that we may see. */
static char *card_users(const struct panel *panel)
{
	/* These keep a card open for the program that draws on it. */
	static const char *const brokers[] = {
		"systemd", "systemd-logind", "elogind", "elogind-daemon", "seatd", NULL
	};
	g_auto(GStrv) processes = find_paths(root_path("/proc"), "[0-9]*");
	GString *users = g_string_new(NULL);

	for (char **process = processes; *process; process++) {
		g_autofree char *name = attribute_read(*process, "comm");

		if (name && !g_strv_contains(brokers, name) &&
		    process_has_open(*process, panel->card, false))
			g_string_append_printf(users, "%s%s (pid %s)", users->len ? ", " : "",
					       name, strrchr(*process, '/') + 1);
	}
	return g_string_free(users, !users->len);
}

/* Return who holds the panel, as the start of a sentence. The caller frees it. */
char *panel_holder(const struct panel *panel)
{
	g_autofree char *users = card_users(panel);

	if (!users)
		return g_strdup_printf("another program%s holds %s", geteuid() ?
				       " (sudo oledctl doctor names it)" : "", panel->card);
	return g_strdup_printf("%s %s %s", users, strstr(users, "), ") ? "hold" : "holds",
			       panel->card);
}

void panel_die_held(const struct panel *panel)
{
	die("%s, so nothing would show; " PANEL_HELD_CURE, panel_holder(panel));
}
