/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_NUMBER_H
#define OLEDCTL_NUMBER_H

double number_at(const char *text);
double first_number(const char *line);

#endif
