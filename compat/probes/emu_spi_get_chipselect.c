// SPDX-License-Identifier: GPL-2.0-only
#include <linux/spi/spi.h>

static void *probe = spi_get_chipselect;
