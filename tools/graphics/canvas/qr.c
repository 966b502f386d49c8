// SPDX-License-Identifier: GPL-2.0-only
/* QR codes, dark on lit as scanners expect them. */
#include "graphics/canvas/qr.h"
#include "graphics/canvas/shapes.h"
#include "lib/report.h"

#ifdef HAVE_QRENCODE
#include <qrencode.h>

/* The standard asks for 4 modules, but on a small panel larger modules help more. */
#define MIN_BORDER 1

/* Return a square of that side. Or return NULL and the side needed, which is 0 if none will do. */
struct bitmap *qr_make(const char *text, int side, int *needed)
{
	QRcode *code = QRcode_encodeString(text, 0, QR_ECLEVEL_L, QR_MODE_8, 1);
	struct bitmap *square = NULL;
	int module, border;

	*needed = code ? code->width + 2 * MIN_BORDER : 0;
	if (code && *needed <= side) {
		square = bitmap_new(side, side, LIT);
		module = side / *needed;
		border = (side - module * code->width) / 2;
		for (int i = 0; i < code->width * code->width; i++) {
			struct rect cell = {
				border + i % code->width * module,
				border + i / code->width * module, module, module
			};

			if (code->data[i] & 1)
				draw_box((struct pen){ square, INK_DARK }, cell, 0, true);
		}
	}
	QRcode_free(code);
	return square;
}
#else
struct bitmap *qr_make(const char *text G_GNUC_UNUSED, int side G_GNUC_UNUSED,
		       int *needed G_GNUC_UNUSED)
{
	die("cannot draw a QR code: this oledctl was built without libqrencode");
}
#endif
