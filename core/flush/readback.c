// SPDX-License-Identifier: GPL-2.0-only
/*
 * Asking the chip what it is and whether it is on, where the wiring allows.
 *
 * Only the Sino Wealth datasheets define reading over I2C. Modules with other chips
 * refuse it, answer 0xff, or repeat some byte. So an answer counts only after this
 * very module has been seen to follow what was written to it, and a read that fails
 * is never an error.
 */

#include "core/flush/readback.h"

/* An adapter may log each failure or wait long for it, so do not ask for ever. */
#define MAX_READ_FAILURES	3

/* The first round learns what the RAM holds; each other checks the round before. */
#define RAM_TEST_ROUNDS		3
#define RAM_TEST_PATTERN	0x5a

static bool may_read(const struct ssd1306_link *link)
{
	return ssd1306_wired_for_reading(link) && !link->plain_mode &&
	       link->readback.failures < MAX_READ_FAILURES;
}

static void set_status_use(struct ssd1306_link *link, enum ssd1306_status_use use)
{
	/* sysfs reads it. */
	WRITE_ONCE(link->readback.status, use);
}

/* Two transfers, one with the control byte and one with the answer. */
unsigned int ssd1306_status_read_clocks(const struct ssd1306_link *link)
{
	return 2 * link->bus->prices.transfer;
}

static bool read_chip(struct ssd1306_link *link, bool ram, u8 *bytes, unsigned int count)
{
	int err = link->bus->read(link->bus, ram, bytes, count);

	/* No datasheet says that even a status read leaves it alone. */
	ssd1306_link_invalidate_pointer(link);
	link->clocks += ssd1306_status_read_clocks(link);
	link->readback.failures = err ? link->readback.failures + 1 : 0;
	if (link->readback.failures == MAX_READ_FAILURES)
		set_status_use(link, SSD1306_STATUS_UNUSABLE);

	return !err;
}

/* Returns whether the chip answers, and says that its display is @off. */
static bool status_says(struct ssd1306_link *link, bool off)
{
	u8 status;

	return read_chip(link, false, &status, 1) && !!(status & SSD1306_STATUS_OFF) == off;
}

static void aim_at_first_byte(struct ssd1306_link *link)
{
	static const struct ssd1306_step first_byte = {
		.commands = SSD1306_SET_PAGE | SSD1306_SET_COLUMN_LOW | SSD1306_SET_COLUMN_HIGH,
	};

	ssd1306_add_step(&link->commands, link->panel, &first_byte, 0);
}

/* Returns 1 if a byte of RAM reads back as it was written, 0 if not, or a write's error. */
static int ram_reads_back(struct ssd1306_link *link)
{
	unsigned int round;

	ssd1306_add_page_mode(&link->commands, link->panel);
	for (round = 0;; round++) {
		/* The first byte after an address is a dummy. */
		u8 answer[2];
		int err;

		aim_at_first_byte(link);
		err = ssd1306_link_send(link, 0);
		if (err)
			return err;

		if (!read_chip(link, true, answer, sizeof(answer)) ||
		    (round && answer[1] != link->data[0]))
			return 0;
		if (round == RAM_TEST_ROUNDS - 1)
			return 1;

		link->data[0] = answer[1] ^ RAM_TEST_PATTERN;
		aim_at_first_byte(link);
		err = ssd1306_link_send(link, 1);
		if (err)
			return err;
	}
}

/**
 * ssd1306_identify_chip - find out whether an "SSD1306" is an SH1106
 * @link: a chip that has been told to turn off, since a byte of RAM is overwritten
 *
 * An SH1106 lets its RAM be read over I2C, and an SSD1306 does not. The low bits of
 * the status byte would be no test: both chips have been seen with the same ones.
 *
 * Return: 1 if @link->panel has changed, 0 if not, or a write's error.
 */
int ssd1306_identify_chip(struct ssd1306_link *link)
{
	struct ssd1306_readback *readback = &link->readback;
	int result;

	if (!may_read(link) || !ssd1306_panel_may_be_sh1106(link->panel))
		return 0;

	result = ram_reads_back(link);
	if (result <= 0)
		return result;

	if (!readback->sh1106_logged)
		dev_info(link->bus->dev, "described as ssd1306, but its RAM reads back: driving it as an sh1106\n");
	readback->sh1106_logged = true;
	WRITE_ONCE(link->panel, &readback->sh1106);

	return 1;
}

/* To follow "display off". Returns a write's error. */
int ssd1306_test_status_while_off(struct ssd1306_link *link)
{
	int err;

	link->readback.seen_off = false;
	if (!may_read(link))
		return 0;

	err = ssd1306_link_send(link, 0);
	if (err)
		return err;

	link->readback.seen_off = status_says(link, true);
	set_status_use(link, link->readback.seen_off ? SSD1306_STATUS_UNTESTED :
						       SSD1306_STATUS_UNUSABLE);

	return 0;
}

static void finish_status_test(struct ssd1306_link *link)
{
	set_status_use(link, status_says(link, false) ? SSD1306_STATUS_USABLE :
							SSD1306_STATUS_UNUSABLE);
}

/* To follow "display on". Returns a write's error. */
int ssd1306_test_status_while_on(struct ssd1306_link *link)
{
	struct ssd1306_pointer pointer = link->ram.pointer;
	struct ssd1306_step aim = { pointer.window, SSD1306_SET_COLUMNS | SSD1306_SET_PAGES };

	if (!link->readback.seen_off || !may_read(link))
		return 0;

	finish_status_test(link);
	if (pointer.addressing != SSD1306_ADDRESSING_HORIZONTAL)
		return 0;

	/* Put the pointer back now, so that the first frame need not wait for that. */
	ssd1306_add_step(&link->commands, link->panel, &aim, 0);
	link->ram.pointer = pointer;

	return ssd1306_link_send(link, 0);
}

/* Whether a chip that should be lit says that it is off, as it does after a brown-out. */
bool ssd1306_chip_went_dark(struct ssd1306_link *link)
{
	struct ssd1306_readback *readback = &link->readback;

	if (!may_read(link))
		return false;

	/* The bit may follow only once the glass has lit, so give it a second chance. */
	if (readback->seen_off && readback->status == SSD1306_STATUS_UNUSABLE)
		finish_status_test(link);
	readback->seen_off = false;

	if (readback->status != SSD1306_STATUS_USABLE || !status_says(link, true))
		return false;

	/* Starting afresh shows, so one wrong bit on the bus must not cause it. */
	return status_says(link, true);
}

/* Another module may have been plugged in. */
void ssd1306_readback_reset(struct ssd1306_link *link)
{
	link->readback.failures = 0;
	set_status_use(link, SSD1306_STATUS_UNTESTED);

	/* Only if the test can be made again: an SH1106 is unusable as an SSD1306. */
	if (may_read(link))
		WRITE_ONCE(link->panel, link->described);
}
