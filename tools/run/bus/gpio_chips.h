/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_GPIO_CHIPS_H
#define OLEDCTL_RUN_GPIO_CHIPS_H

#include <glib.h>
#include <stdbool.h>
#include <sys/types.h>

struct gpio_line {
	bool is_wired;
	dev_t chip;		/* 0 if the machine has none */
	guint32 offset;
};

bool gpio_line_equals(struct gpio_line one, struct gpio_line other);
dev_t gpio_chip_of(int fd);
struct gpio_line gpio_line_held_by(const char *consumer);
struct gpio_line gpio_line_parse(const char *option, const char *text, dev_t usual_chip);
dev_t gpio_first_chip(void);
bool gpio_has_buttons(void);
void gpio_note_button(int chip, guint32 offset);

#endif
