// SPDX-License-Identifier: GPL-2.0-only

#include <linux/spi/spi.h>

#ifndef CONTROL
static void *probe = spi_get_chipselect;
#endif
