// SPDX-License-Identifier: GPL-2.0-only
/*
 * oledctl-run, which oledctl becomes for "oledctl run": a program that drives an SSD1306
 * through i2c-dev or spidev gets a stand-in for the chip, whose picture goes to the driver.
 *
 *   supervisor -> reaper -> program                                            process/
 *       |                    |    '-> seccomp -> listener
 *     server:              device -> i2c_dev, spidev or gpio_lines -> target   bus/
 *                                                                       |
 *                          /dev/fbN or the preview <- output <- painter        output/
 *                                                                  |
 *                                                              stand_in        chip/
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
