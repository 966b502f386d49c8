/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_GPIO_LINES_H
#define OLEDCTL_RUN_GPIO_LINES_H

#include <linux/gpio.h>

#include "run/bus/file.h"
#include "run/bus/target.h"

/* It has the same layout in programs of 32 and 64 bits. */
struct line_request {
	unsigned int ioctl;
	union {
		struct gpio_v2_line_request v2;
		struct gpiohandle_request handle;
		struct gpioevent_request event;
	};
};

/* A file of a GPIO chip. */
struct gpio_chip {
	int fd;
	dev_t number;
};

int gpio_lines_named(const struct line_request *request, const guint32 **offsets);
int gpio_lines_open(struct target *targets, struct gpio_chip chip,
		    const struct line_request *request, struct open_file **file);

#endif
