/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DEVICETREE_H
#define OLEDCTL_DEVICETREE_H

#include "setup/overlay.h"

const char *devicetree_root(void);
bool devicetree_has_labels(void);
long devicetree_cell(const char *node, const char *property);
char *devicetree_list_labels(const char *pattern);
char *devicetree_bus_labels(const struct wiring *wiring);
long devicetree_bus_cell(const struct wiring *wiring, const char *property);
char *devicetree_bus_neighbour(const struct wiring *wiring, long address);
void devicetree_check_wiring(const struct wiring *wiring);

#endif
