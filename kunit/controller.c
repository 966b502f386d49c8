// SPDX-License-Identifier: GPL-2.0-only
/* The emulator's model of the controller, without its buses. */

#include "../emulator/model.c"
#include "../emulator/model_bus.c"
#include "../emulator/model_chips.c"
#include "../emulator/model_commands.c"
#include "../emulator/model_glass.c"
#include "../emulator/model_motion.c"
#include "../emulator/model_power.c"
#include "../emulator/model_ram.c"
