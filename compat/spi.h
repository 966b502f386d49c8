/* SPDX-License-Identifier: GPL-2.0-only */
/* A way round a fault in the SPI core of some kernels. */

#ifndef COMPAT_SPI_H
#define COMPAT_SPI_H

#include <linux/property.h>
#include <linux/spi/spi.h>

/*
 * 6.1 lacks spi_get_device_match_data(). In 6.18.9 and other releases it dereferences
 * NULL for a device that was bound through driver_override, and no header tells which.
 */
static inline const void *compat_spi_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}

#endif
