// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the driver that are under test, so that it need not export them. */

#include <linux/module.h>

#include "chip/chip.c"
#include "chip/command.c"
#include "chip/glass.c"
#include "chip/model.c"
#include "chip/panel.c"
#include "chip/parser.c"
#include "chip/props.c"
#include "flush/gpio.c"
#include "flush/link.c"
#include "flush/power.c"
#include "flush/readback.c"
#include "flush/repair.c"
#include "flush/show.c"
#include "picture/convert.c"
#include "picture/place.c"
#include "plan/pointer.c"
#include "plan/ram.c"
#include "plan/stale.c"
#include "plan/start_line.c"
#include "plan/windows.c"

MODULE_DESCRIPTION("KUnit tests for the SSD1306 DRM driver");
MODULE_LICENSE("GPL");
