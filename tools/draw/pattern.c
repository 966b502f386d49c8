// SPDX-License-Identifier: GPL-2.0-only
/* oledctl pattern. */
#include "draw/commands.h"
#include "graphics/canvas/test_card.h"
#include "graphics/screen/screen.h"
#include "lib/options.h"

int cmd_pattern(char **argv)
{
	g_autofree struct bitmap *card = NULL;
	struct screen screen = {};

	screen_add_options(&screen);
	options_parse(argv, "", 0, 0);
	screen_open(&screen);

	card = test_card_new(screen.region.width, screen.region.height);
	screen_show(&screen, card);
	return EXIT_SUCCESS;
}
