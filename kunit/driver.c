// SPDX-License-Identifier: GPL-2.0-only
/* The parts of the driver that are under test, so that it need not export them. */

#include <linux/module.h>

#include "core/chip/chip.c"
#include "core/chip/command.c"
#include "core/chip/glass.c"
#include "core/chip/model.c"
#include "core/chip/panel.c"
#include "core/chip/parser.c"
#include "core/chip/props.c"
#include "core/link/health.c"
#include "core/link/link.c"
#include "core/link/readback.c"
#include "core/link/repair.c"
#include "core/link/sequence.c"
#include "core/picture/convert.c"
#include "core/picture/place.c"
#include "core/plan/pointer.c"
#include "core/plan/ram.c"
#include "core/plan/stale.c"
#include "core/plan/start_line.c"
#include "core/plan/windows.c"

MODULE_DESCRIPTION("KUnit tests for the SSD1306 DRM driver");
MODULE_LICENSE("GPL");
