// SPDX-License-Identifier: GPL-2.0-only
/* The emulator's model of the controller, without its buses. */

#include "emulator/model/model.c"
#include "emulator/model/bus.c"
#include "emulator/model/chips.c"
#include "emulator/model/commands.c"
#include "emulator/model/glass.c"
#include "emulator/model/motion.c"
#include "emulator/model/pointer.c"
#include "emulator/model/power.c"
#include "emulator/model/ram.c"
