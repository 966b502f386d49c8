/* SPDX-License-Identifier: GPL-2.0-only */
/* Asking the chip what it is and whether it is on, where the wiring allows. */

#ifndef SSD1306_READBACK_H
#define SSD1306_READBACK_H

#include "core/flush/link.h"

static inline bool ssd1306_wired_for_reading(const struct ssd1306_link *link)
{
	return link->bus->read && !link->described->write_only;
}

static inline bool ssd1306_status_is_usable(const struct ssd1306_link *link)
{
	return link->readback.status == SSD1306_STATUS_USABLE && !link->plain_mode;
}

int ssd1306_identify_chip(struct ssd1306_link *link);
int ssd1306_test_status_while_off(struct ssd1306_link *link);
int ssd1306_test_status_while_on(struct ssd1306_link *link);
bool ssd1306_chip_went_dark(struct ssd1306_link *link);
void ssd1306_readback_reset(struct ssd1306_link *link);
unsigned int ssd1306_status_read_clocks(const struct ssd1306_link *link);

#endif
