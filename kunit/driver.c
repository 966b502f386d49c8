// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the driver that are under test, so that it need not export them. */

#include <linux/module.h>

#include "chip/chip.c"
#include "chip/command.c"
#include "picture/convert.c"
#include "flush/link.c"
#include "chip/model.c"
#include "picture/place.c"
#include "plan/plan.c"
#include "plan/pointer.c"
#include "flush/power.c"
#include "chip/props.c"

MODULE_DESCRIPTION("KUnit tests for the SSD1306 DRM driver");
MODULE_LICENSE("GPL");
