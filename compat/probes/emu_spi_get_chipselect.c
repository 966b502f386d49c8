// SPDX-License-Identifier: GPL-2.0-only
#include <linux/spi/spi.h>

static inline int probe(struct spi_device *spi)
{
	return spi_get_chipselect(spi, 0);
}
