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
#include <locale.h>
#include <sys/prctl.h>

#include "run/supervisor.h"
#include "support/report.h"

int main(int argc, char **argv)
{
	struct settings settings;

	/* So that "killall oledctl" finds it. */
	prctl(PR_SET_NAME, "oledctl");
	setlocale(LC_CTYPE, "");
	set_up_reports();
	if (argc < 2)
		die_usage("this program is started by oledctl run");
	settings_read(&settings, argv + 1);
	return supervise(&settings);
}
