// SPDX-License-Identifier: GPL-2.0-only
/* PBM, PGM and PPM files, through libnetpbm. */
#include <setjmp.h>

#include "graphics/formats/formats.h"

#ifdef HAVE_NETPBM
#include <netpbm/pam.h>

/* The library's error handler takes no argument of ours. */
static struct reading {
	struct decoder *decoder;
	struct raster *raster;
	tuple *row;
} reading;

static void record_error(const char *reason)
{
	decoder_damaged(reading.decoder, reason);
}

static void read_picture(FILE *file)
{
	struct pam pam;
	jmp_buf escape;

	if (setjmp(escape))
		return;
	pm_setjmpbuf(&escape);
	pm_setusererrormsgfn(record_error);
	pnm_readpaminit(file, &pam, PAM_STRUCT_SIZE(tuple_type));
	if (!decoder_check_size(reading.decoder, pam.width, pam.height))
		return;
	reading.raster = raster_new(pam.width, pam.height);
	reading.row = pnm_allocpamrow(&pam);
	for (int y = 0; y < pam.height; y++) {
		pnm_readpamrow(&pam, reading.row);
		for (int x = 0; x < pam.width; x++) {
			guint8 levels[3];

			for (int i = 0; i < 3; i++)
				levels[i] = reading.row[x][i % pam.depth] * 255 / pam.maxval;
			raster_row(reading.raster, y)[x] =
				(struct rgba){ levels[0], levels[1], levels[2], 255 };
		}
	}
	decoder_emit(reading.decoder, reading.raster, 0);
}

void decode_pnm(struct decoder *decoder)
{
	g_autofree char *bytes = g_memdup2(decoder->bytes, decoder->size + 1);
	size_t start = strspn(bytes, " \t\r\n\f\v"), end = decoder->size;
	FILE *file;

	/* The library wants the last number of a plain file to be followed by something. */
	if (bytes[start + 1] <= '3')
		bytes[end++] = '\n';
	file = fmemopen(bytes + start, end - start, "r");
	if (!file)
		return;
	reading = (struct reading){ decoder };
	read_picture(file);
	pm_setjmpbuf(NULL);
	free(reading.row);
	g_free(reading.raster);
	fclose(file);
}
#endif
