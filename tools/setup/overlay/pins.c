// SPDX-License-Identifier: GPL-2.0-only
/* GPIO pins, as the makers of boards name them. */
#include <glib.h>

#include "lib/options.h"
#include "lib/report.h"
#include "setup/overlay/pins.h"

#define LINES_IN_BANK		32
#define LINES_IN_ROCKCHIP_GROUP	8

static bool matches(const char *pattern, const char *name)
{
	return g_regex_match_simple(pattern, name, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

/* PC6 is line 6 of bank 2. The banks from L on belong to a second controller. */
static void parse_allwinner(struct pin *pin)
{
	char letter = g_ascii_toupper(pin->name[1]);

	pin->controller = letter < 'L' ? "pio" : "r_pio";
	pin->bank = letter - (letter < 'L' ? 'A' : 'L');
	pin->line = atoi(pin->name + 2);
}

/* GPIO3_B5 is line 13 of the controller gpio3. */
static void parse_rockchip(struct pin *pin)
{
	g_autofree char *label = g_ascii_strdown(pin->name, strlen("GPIO3"));
	const char *group = pin->name + strlen("GPIO3_");

	pin->controller = g_intern_string(label);
	pin->line = (g_ascii_toupper(*group) - 'A') * LINES_IN_ROCKCHIP_GROUP + atoi(group + 1);
}

/* Fill in a pin from its name. controller is NULL for the one that the name implies. */
void pin_parse(struct pin *pin, const char *option, const char *controller)
{
	pin->controller = "gpio";
	pin->bank = NO_BANK;
	if (matches("^P[A-N]\\d\\d?\\z", pin->name) && atoi(pin->name + 2) < LINES_IN_BANK)
		parse_allwinner(pin);
	else if (matches("^GPIO\\d_[A-D][0-7]\\z", pin->name))
		parse_rockchip(pin);
	else if (matches("^\\s*[-+\\d]", pin->name))
		pin->line = parse_number(option, pin->name, 0, MAX_PIN);
	else
		die_usage("%s cannot be '%s': it takes a GPIO number, or a name such as %s",
			  option, pin->name, "PC6 or GPIO3_B5");
	if (controller)
		pin->controller = controller;
}

/* The reverse: name a pin. Return whether the name needs --gpio beside it. */
bool pin_make_name(struct pin *pin)
{
	bool is_second = !strcmp(pin->controller, "r_pio"), is_implied;
	g_autofree char *name = NULL;

	if (pin->bank != NO_BANK) {
		name = g_strdup_printf("P%c%d", (is_second ? 'L' : 'A') + pin->bank % 26,
				       pin->line);
		is_implied = is_second || !strcmp(pin->controller, "pio");
	} else if (matches("^gpio\\d\\z", pin->controller) && pin->line < LINES_IN_BANK) {
		name = g_strdup_printf("GPIO%s_%c%d", pin->controller + strlen("gpio"),
				       'A' + pin->line / LINES_IN_ROCKCHIP_GROUP,
				       pin->line % LINES_IN_ROCKCHIP_GROUP);
		is_implied = true;
	} else {
		name = g_strdup_printf("%d", pin->line);
		is_implied = !strcmp(pin->controller, "gpio");
	}
	pin->name = g_intern_string(name);
	return !is_implied;
}

bool pin_equals(const struct pin *a, const struct pin *b)
{
	return a->name && b->name && !strcmp(a->controller, b->controller) &&
	       a->bank == b->bank && a->line == b->line;
}

/* Return the pin in devicetree source. The caller frees it. */
char *pin_cells(const struct pin *pin, int flags)
{
	if (pin->bank == NO_BANK)
		return g_strdup_printf("<&%s %d %d>", pin->controller, pin->line, flags);
	return g_strdup_printf("<&%s %d %d %d>", pin->controller, pin->bank, pin->line, flags);
}
