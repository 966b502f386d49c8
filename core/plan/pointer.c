// SPDX-License-Identifier: GPL-2.0-only
/* The chip's address pointer, and the fewest commands that move it to a window. */

#include <linux/limits.h>

#include "core/plan/pointer.h"

static void invalidate_position(struct ssd1306_pointer *pointer)
{
	static const struct ssd1306_span nowhere = { U8_MAX, U8_MAX };

	pointer->window.columns = nowhere;
	pointer->window.pages = nowhere;
	pointer->start_column = U8_MAX;
}

void ssd1306_pointer_invalidate(struct ssd1306_pointer *pointer,
				const struct ssd1306_geometry *geometry)
{
	pointer->addressing = geometry->second_mode ? SSD1306_ADDRESSING_UNKNOWN :
						      SSD1306_ADDRESSING_PAGE;
	invalidate_position(pointer);
}

static unsigned int switch_mode(struct ssd1306_pointer *pointer,
				enum ssd1306_addressing addressing,
				const struct ssd1306_geometry *geometry)
{
	struct ssd1306_span all_columns = { 0, geometry->columns - 1 };
	unsigned int commands = SSD1306_SET_PAGE_MODE;

	if (addressing == SSD1306_ADDRESSING_HORIZONTAL)
		commands = SSD1306_SET_HORIZONTAL_MODE;
	else if (addressing == SSD1306_ADDRESSING_VERTICAL)
		commands = SSD1306_SET_VERTICAL_MODE;
	/* No datasheet promises that page mode ignores a narrow window. */
	else if (geometry->second_mode == SSD1306_ADDRESSING_HORIZONTAL &&
		 !ssd1306_span_equal(pointer->window.columns, all_columns))
		commands |= SSD1306_SET_ALL_COLUMNS;

	/* Nor does any say where a change of mode leaves the pointer. */
	pointer->addressing = addressing;
	invalidate_position(pointer);

	return commands;
}

static unsigned int move_horizontal(const struct ssd1306_pointer *pointer,
				    const struct ssd1306_window *window)
{
	unsigned int commands = 0;

	if (!ssd1306_span_equal(pointer->window.columns, window->columns))
		commands |= SSD1306_SET_COLUMNS;
	if (!ssd1306_span_equal(pointer->window.pages, window->pages))
		commands |= SSD1306_SET_PAGES;

	return commands;
}

static unsigned int move_page(struct ssd1306_pointer *pointer, const struct ssd1306_window *window,
			      unsigned int ram_columns)
{
	unsigned int now = pointer->window.columns.last + 1;
	unsigned int column = window->columns.first;
	unsigned int commands = SSD1306_SET_COLUMN_LOW;

	if (pointer->window.pages.first != window->pages.first)
		commands |= SSD1306_SET_PAGE;
	else if (now == column)
		return 0;

	/*
	 * A low nibble sent alone may be joined to the high nibble of the pointer
	 * or to the one last sent, so leave the high one out only if both fit.
	 */
	if (now >= ram_columns || now >> 4 != column >> 4 ||
	    pointer->start_column >> 4 != column >> 4)
		commands |= SSD1306_SET_COLUMN_HIGH;
	pointer->start_column = column;

	return commands;
}

static unsigned int move_vertical(const struct ssd1306_pointer *pointer,
				  const struct ssd1306_window *window)
{
	unsigned int moved = pointer->window.columns.first ^ window->columns.first;
	unsigned int commands = 0;

	if (pointer->window.pages.last + 1 != window->pages.first)
		commands |= SSD1306_SET_PAGE;
	if (moved)
		commands |= SSD1306_SET_COLUMN_LOW;
	if (moved >> 4)
		commands |= SSD1306_SET_COLUMN_HIGH;

	return commands;
}

/**
 * ssd1306_pointer_advance - account for the writing of one window
 * @pointer: updated to the state after the window's last byte
 * @addressing: the mode to write in
 * @window: what is written; one page in page mode, one column in vertical mode
 * @geometry: of the chip
 *
 * Return: the SSD1306_SET_* commands that must go ahead of the data.
 */
unsigned int ssd1306_pointer_advance(struct ssd1306_pointer *pointer,
				     enum ssd1306_addressing addressing,
				     const struct ssd1306_window *window,
				     const struct ssd1306_geometry *geometry)
{
	unsigned int commands = 0;

	if (pointer->addressing != addressing)
		commands = switch_mode(pointer, addressing, geometry);

	if (addressing == SSD1306_ADDRESSING_PAGE)
		commands |= move_page(pointer, window, geometry->columns);
	else if (addressing == SSD1306_ADDRESSING_HORIZONTAL)
		commands |= move_horizontal(pointer, window);
	else
		commands |= move_vertical(pointer, window);
	pointer->window = *window;

	return commands;
}

/* The length of a set of SSD1306_SET_* commands, arguments included. */
unsigned int ssd1306_address_bytes(const struct ssd1306_geometry *geometry, unsigned int commands)
{
	unsigned int ranges = !!(commands & SSD1306_SET_ALL_COLUMNS) +
			      !!(commands & SSD1306_SET_COLUMNS) + !!(commands & SSD1306_SET_PAGES);
	unsigned int bytes = 3 * ranges + !!(commands & SSD1306_SET_PAGE) +
			     !!(commands & SSD1306_SET_COLUMN_LOW) +
			     !!(commands & SSD1306_SET_COLUMN_HIGH);

	if (commands & SSD1306_SET_ANY_MODE)
		bytes += geometry->mode_bytes;
	if (commands & SSD1306_SET_START_LINE)
		bytes += geometry->start_line_bytes;

	return bytes;
}
