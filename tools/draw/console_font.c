// SPDX-License-Identifier: GPL-2.0-only
/* Giving the console one of oledctl's fonts. */
#include <errno.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "draw/console_font.h"
#include "graphics/text/layout.h"
#include "lib/panel/console.h"
#include "lib/report.h"

#define GLYPH_ROWS	32	/* that KD_FONT_OP_SET expects for each glyph */
#define MAX_GLYPHS	512

static void store_glyph(guint8 *cell, int width, struct font *font, gunichar character)
{
	g_autofree struct bitmap *glyph = layout_character(font, character);

	for (int y = 0; y < glyph->height; y++)
		for (int x = 0; x < width; x++)
			if (bitmap_get(glyph, x, y) == LIT)
				cell[y * ((width + 7) / 8) + x / 8] |= 0x80 >> x % 8;
}

/* Glyphs go where the terminal's character map expects them, so that map can stay. */
static bool load_font(int tty, struct font *font)
{
	g_autofree struct unipair *pairs = g_new(struct unipair, G_MAXUINT16);
	g_autofree struct bitmap *widest = layout_character(font, 'M');
	int cell_size = (widest->width + 7) / 8 * GLYPH_ROWS;
	g_autofree guint8 *cells = g_malloc0(MAX_GLYPHS * cell_size);
	struct unimapdesc map = { G_MAXUINT16, pairs };
	bool filled[MAX_GLYPHS] = {};
	struct console_font_op op = {
		.op = KD_FONT_OP_SET,
		.width = widest->width,
		.height = widest->height,
		.charcount = MAX_GLYPHS / 2,
		.data = cells,
	};

	if (ioctl(tty, GIO_UNIMAP, &map))
		return false;
	for (const struct unipair *pair = pairs; pair < pairs + map.entry_ct; pair++) {
		if (pair->fontpos >= MAX_GLYPHS || filled[pair->fontpos] ||
		    !g_unichar_isprint(pair->unicode) || !font_has(font, pair->unicode))
			continue;
		filled[pair->fontpos] = true;
		store_glyph(cells + pair->fontpos * cell_size, op.width, font, pair->unicode);
		if (pair->fontpos >= op.charcount)
			op.charcount = MAX_GLYPHS;
	}
	return !ioctl(tty, KDFONTOP, &op);
}

void console_set_font(struct font *font)
{
	for (int vt = 1; vt <= MAX_NR_CONSOLES; vt++) {
		int tty = console_open_vt(vt);

		if (tty < 0)
			continue;
		if (!load_font(tty, font))
			note("tty%d keeps its font: %s", vt, g_strerror(errno));
		close(tty);
	}
}
