/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_MESSAGE_KEEPER_H
#define OLEDCTL_MESSAGE_KEEPER_H

#include "lib/panel/panel.h"

G_GNUC_NORETURN void keeper_run(const struct panel *panel, int socket, bool gives_way);

#endif
