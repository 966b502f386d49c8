// SPDX-License-Identifier: GPL-2.0-only
#include <linux/spi/spi.h>

static inline bool probe(struct spi_controller *controller)
{
	return controller->devm_allocated;
}
