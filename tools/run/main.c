// SPDX-License-Identifier: GPL-2.0-only
/*
 * oledctl-run, which oledctl becomes for "oledctl run": a program that drives an SSD1306
 * through /dev/i2c-N gets a stand-in for the chip, whose picture goes to the driver.
 *
 *   program -> device.c -> i2c_dev.c -> bus.c -> the real bus
 *                                         |
 *                    painter.c -> stand_in.c -> chip.c, frames.c
 *                        |
 *                    output.c -> glass.c -> /dev/fbN or the preview
 */
#include "lib/program.h"
#include "run/process/supervisor.h"

static int cmd_run(char **argv)
{
	struct settings settings;

	settings_read(&settings, argv);
	return supervise(&settings);
}

int main(int argc G_GNUC_UNUSED, char **argv)
{
	static const struct command commands[] = { { "run", cmd_run }, {} };

	return program_main(commands, argv);
}
