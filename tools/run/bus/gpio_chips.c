// SPDX-License-Identifier: GPL-2.0-only
/* The machine's GPIO chips, and who has their lines. */
#include <fcntl.h>
#include <linux/gpio.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"
#include "run/bus/gpio_chips.h"

#define DEVICETREE	"/sys/firmware/devicetree/base"
#define BUTTONS_NODE	"oled-buttons"
#define ENCODER_NODE	"oled-encoder"

bool gpio_line_equals(struct gpio_line one, struct gpio_line other)
{
	return one.is_wired && other.is_wired && one.chip == other.chip &&
	       one.offset == other.offset;
}

/* Return the number of the device that a file is open on, or 0 if that is no GPIO chip. */
dev_t gpio_chip_of(int fd)
{
	g_autofree char *subsystem = NULL;
	g_autofree char *folder = NULL;
	struct stat file;

	if (fstat(fd, &file) || !S_ISCHR(file.st_mode))
		return 0;
	folder = g_strdup_printf("/sys/dev/char/%u:%u", major(file.st_rdev), minor(file.st_rdev));
	subsystem = link_name(folder, "subsystem");
	return g_strcmp0(subsystem, "gpio") ? 0 : file.st_rdev;
}

static void add_consumers(GHashTable *lines, const char *node)
{
	int chip = open(node, O_RDONLY | O_CLOEXEC);
	struct gpio_line line = { true, gpio_chip_of(chip) };
	struct gpio_v2_line_info info = {};

	while (line.chip && !ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info)) {
		if (*info.consumer)
			g_hash_table_insert(lines, g_strdup(info.consumer),
					    g_memdup2(&line, sizeof(line)));
		info = (struct gpio_v2_line_info){ .offset = ++line.offset };
	}
	close(chip);
}

/* The name is the one that gpioinfo shows. */
struct gpio_line gpio_line_held_by(const char *consumer)
{
	static GHashTable *lines;
	const struct gpio_line *found;

	if (!lines) {
		g_auto(GStrv) nodes = find_paths("/dev", "gpiochip*");

		lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
		for (char **node = nodes; *node; node++)
			add_consumers(lines, *node);
	}
	found = g_hash_table_lookup(lines, consumer);
	return found ? *found : (struct gpio_line){};
}

static dev_t chip_called(const char *name)
{
	g_autofree char *node = g_strconcat("/dev/", name, NULL);
	struct stat file;

	return g_str_has_prefix(name, "gpiochip") && !stat(node, &file) ? file.st_rdev : 0;
}

dev_t gpio_first_chip(void)
{
	return chip_called("gpiochip0");
}

/* It takes "24", "gpiochip1:24" or "none". */
struct gpio_line gpio_line_parse(const char *option, const char *text, dev_t usual_chip)
{
	const char *colon = strchr(text, ':');
	g_autofree char *name = colon ? g_strndup(text, colon - text) : NULL;
	struct gpio_line line = { true, name ? chip_called(name) : usual_chip };

	if (!strcmp(text, "none"))
		return (struct gpio_line){};
	if (name && !line.chip)
		die_usage("%s cannot be '%s': no GPIO chip is called '%s'", option, text, name);
	line.offset = parse_number(option, colon ? colon + 1 : text, 0, G_MAXUINT16);
	return line;
}

/* Whether an overlay of ours has buttons or an encoder. */
bool gpio_has_buttons(void)
{
	g_autofree char *buttons = find_name(DEVICETREE, BUTTONS_NODE "*");
	g_autofree char *encoder = find_name(DEVICETREE, ENCODER_NODE "*");

	return buttons || encoder;
}

/* Return the options of oledctl overlay that gave a line to this consumer, or NULL. */
static const char *options_behind(char *consumer)
{
	g_autofree char *pattern = NULL;
	g_autofree char *button = NULL;

	if (g_str_has_prefix(consumer, ENCODER_NODE))
		return "--encoder";
	pattern = g_strconcat(BUTTONS_NODE "*/button-", g_strcanon(consumer, G_CSET_a_2_z, '_'),
			      NULL);
	button = find_name(DEVICETREE, pattern);
	return button ? "--buttons or --button" : NULL;
}

/* Say so, once, if a line is one of theirs. Only one thread may call it. */
void gpio_note_button(int chip, guint32 offset)
{
	struct gpio_v2_line_info info = { .offset = offset };
	static const char *options;

	if (options || ioctl(chip, GPIO_V2_GET_LINEINFO_IOCTL, &info) || !*info.consumer)
		return;
	options = options_behind(info.consumer);
	if (options)
		note("GPIO %u is busy, since the overlay was installed with %s; %s",
		     offset, options,
		     "to free it, run oledctl overlay --install without that, and reboot");
}
