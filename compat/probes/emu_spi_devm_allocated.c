// SPDX-License-Identifier: GPL-2.0-only

#include <linux/spi/spi.h>

static_assert(sizeof(struct spi_controller));

#ifndef CONTROL
static_assert(offsetof(struct spi_controller, devm_allocated));
#endif
