/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_FIT_H
#define OLEDCTL_FIT_H

#include "setup/overlay/overlay.h"

#define UNCHANGED "Nothing was changed; --force installs all the same."

/* Whether the overlay fits the loaded devicetree. Each check dies if it does not. */
char *fit_bus_labels(const struct wiring *wiring);
void fit_check_labels(const struct wiring *wiring);
char *fit_list_pin_groups(const struct wiring *wiring);
void fit_check_pin_groups(const struct wiring *wiring, bool were_ours);
char *fit_suggest_other_groups(const struct wiring *wiring);
char *fit_explain_pin_groups(const struct wiring *wiring);
void fit_check_nothing_is_taken(const struct wiring *wiring);

#endif
