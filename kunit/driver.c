// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the driver that are under test, so that it need not export them. */

#include <linux/module.h>

#include "../ssd1306_chip.c"
#include "../ssd1306_command.c"
#include "../ssd1306_convert.c"
#include "../ssd1306_link.c"
#include "../ssd1306_model.c"
#include "../ssd1306_place.c"
#include "../ssd1306_plan.c"
#include "../ssd1306_pointer.c"
#include "../ssd1306_power.c"
#include "../ssd1306_props.c"

MODULE_DESCRIPTION("KUnit tests for the SSD1306 DRM driver");
MODULE_LICENSE("GPL");
