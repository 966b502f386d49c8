// SPDX-License-Identifier: GPL-2.0-only
/* Since 6.2. */

#include <linux/spi/spi.h>

static void *probe = spi_get_device_match_data;
