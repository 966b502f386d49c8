/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_DOCTOR_H
#define OLEDCTL_DOCTOR_H

#include "lib/panel/panel.h"

enum finding { FOUND, PROBLEM, ADVICE, CURE };

#define problem(...)	doctor_say(PROBLEM, __VA_ARGS__)
#define advice(...)	doctor_say(ADVICE, __VA_ARGS__)
#define cure(...)	doctor_say(CURE, __VA_ARGS__)

void doctor_say(enum finding finding, const char *format, ...) G_GNUC_PRINTF(2, 3);
int doctor_i2c_address(const char *name);
void doctor_check_bus_users(const struct panel *panel);
void doctor_check_panel(const struct panel *panel);
void doctor_check_system(void);

#endif
