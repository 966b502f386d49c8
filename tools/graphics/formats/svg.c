// SPDX-License-Identifier: GPL-2.0-only
/* SVG, through GdkPixbuf and librsvg. They are large, so they are used only if installed. */
#include <dlfcn.h>

#include "graphics/formats/formats.h"

#define LIBRARY		"libgdk_pixbuf-2.0.so.0"
#define OVERSAMPLING	4

static struct {
	void *(*new_loader)(const char *type, GError **error);
	gulong (*connect)(void *loader, const char *signal, void *handler, void *data,
			  void *free_data, int flags);
	void (*set_size)(void *loader, int width, int height);
	gboolean (*write)(void *loader, const guint8 *bytes, gsize size, GError **error);
	gboolean (*close)(void *loader, GError **error);
	void *(*result)(void *loader);
	int (*width)(const void *pixbuf);
	int (*height)(const void *pixbuf);
	int (*channels)(const void *pixbuf);
	int (*pitch)(const void *pixbuf);
	const guint8 *(*pixels)(const void *pixbuf);
	void (*unref)(void *object);
} gdk;

static bool load_library(void)
{
	void *library = dlopen(LIBRARY, RTLD_NOW);

	if (!library)
		return false;
	gdk.new_loader = dlsym(library, "gdk_pixbuf_loader_new_with_type");
	gdk.connect = dlsym(library, "g_signal_connect_data");
	gdk.set_size = dlsym(library, "gdk_pixbuf_loader_set_size");
	gdk.write = dlsym(library, "gdk_pixbuf_loader_write");
	gdk.close = dlsym(library, "gdk_pixbuf_loader_close");
	gdk.result = dlsym(library, "gdk_pixbuf_loader_get_pixbuf");
	gdk.width = dlsym(library, "gdk_pixbuf_get_width");
	gdk.height = dlsym(library, "gdk_pixbuf_get_height");
	gdk.channels = dlsym(library, "gdk_pixbuf_get_n_channels");
	gdk.pitch = dlsym(library, "gdk_pixbuf_get_rowstride");
	gdk.pixels = dlsym(library, "gdk_pixbuf_read_pixels");
	gdk.unref = dlsym(library, "g_object_unref");
	return gdk.new_loader;
}

/* A drawing is rendered at a few times the size at which it will be shown. */
static void choose_size(void *loader, int width, int height, struct decoder *decoder)
{
	int longer = MAX(1, MAX(width, height)), side = decoder->wanted_side;

	if (side && (decoder->may_enlarge || longer > side)) {
		double scale = (double)OVERSAMPLING * side / longer;

		width = MAX(1, width * scale + 0.5);
		height = MAX(1, height * scale + 0.5);
		gdk.set_size(loader, width, height);
	} else if (!decoder_check_size(decoder, width, height)) {
		gdk.set_size(loader, 0, 0);
	}
}

static void emit(struct decoder *decoder, const void *pixbuf)
{
	g_autofree struct raster *raster = raster_new(gdk.width(pixbuf), gdk.height(pixbuf));
	int channels = gdk.channels(pixbuf);

	for (int y = 0; y < raster->height; y++) {
		const guint8 *from = gdk.pixels(pixbuf) + (size_t)y * gdk.pitch(pixbuf);

		for (int x = 0; x < raster->width; x++, from += channels)
			raster_row(raster, y)[x] = (struct rgba){
				from[0], from[1], from[2], channels == 4 ? from[3] : 255
			};
	}
	decoder_emit(decoder, raster, 0);
}

void decode_svg(struct decoder *decoder)
{
	void *loader = load_library() ? gdk.new_loader("svg", NULL) : NULL;
	const char *file = (const char *)decoder->bytes;
	const char *start = file + strspn(file, " \t\r\n");
	GError *error = NULL;

	if (!loader) {
		decoder_fail(decoder, "%s is an SVG file, which needs GdkPixbuf and librsvg (%s)",
			     decoder->name, "on Debian, the package librsvg2-common");
		return;
	}
	/* The declaration may name the encoding that the file had before. */
	if (decoder->recoded && g_str_has_prefix(start, "<?xml") && strchr(start, '>'))
		start = strchr(start, '>') + 1;
	gdk.connect(loader, "size-prepared", choose_size, decoder, NULL, 0);
	gdk.write(loader, (const guint8 *)start, file + decoder->size - start, &error);
	gdk.close(loader, error ? NULL : &error);
	if (error)
		decoder_damaged(decoder, g_strchomp(error->message));
	else if (!decoder->error && gdk.result(loader))
		emit(decoder, gdk.result(loader));
	g_clear_error(&error);
	gdk.unref(loader);
}
