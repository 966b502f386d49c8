/* SPDX-License-Identifier: GPL-2.0-only */
/* <linux/spi/spi.h> as the newest kernel has it. */

#ifndef COMPAT_SPI_H
#define COMPAT_SPI_H

#include <linux/property.h>
#include <linux/spi/spi.h>

#include "detected.h"

#ifndef HAVE_SPI_GET_DEVICE_MATCH_DATA
static inline const void *spi_get_device_match_data(const struct spi_device *spi)
{
	const struct spi_device_id *id = spi_get_device_id(spi);

	return device_get_match_data(&spi->dev) ?: id ? (const void *)id->driver_data : NULL;
}
#endif

#endif
