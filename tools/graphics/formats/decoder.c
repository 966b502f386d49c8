// SPDX-License-Identifier: GPL-2.0-only
/* Opening a picture file, telling its format by its content, and keeping it within limits. */
#include <errno.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "graphics/formats/formats.h"
#include "lib/charset.h"
#include "lib/files.h"
#include "lib/report.h"

#define MAX_SIDE		16384
#define MAX_MEGAPIXELS		64
#define MAX_FRAMES		4096
#define MAX_TOTAL_MEGAPIXELS	2000	/* of all frames, which bounds the time */
#define HEAD_SIZE		4096
#define TEXT_SIZE		32	/* a file with a zero this early is not read as source */

static const struct {
	const char *signature;
	const char *name;
	void (*decode)(struct decoder *decoder);
} formats[] = {
	{ "^\\x89PNG", "PNG", decode_png },
	{ "^\\xff\\xd8\\xff", "JPEG", decode_jpeg },
	{ "^GIF8[79]a", "GIF", decode_gif },
	{ "^BM", "BMP", decode_bmp },
	{ "^RIFF....WEBP", "WebP", decode_webp },
	{ "^\\x00\\x00[\\x01\\x02]\\x00[^\\x00]\\x00", "ICO", decode_ico },
	{ "^\\s*P[1-6][\\s#]", "PNM", decode_pnm },
	{ "^\\s*(?=<).*<svg[\\s>:]", "SVG", decode_svg },
};

bool decoder_fail(struct decoder *decoder, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	if (!decoder->error)
		decoder->error = g_strdup_vprintf(format, args);
	va_end(args);
	return false;
}

void decoder_note(struct decoder *decoder, const char *format, ...)
{
	g_autofree char *before = decoder->note;
	g_autofree char *more = NULL;
	va_list args;

	va_start(args, format);
	more = g_strdup_vprintf(format, args);
	va_end(args);
	decoder->note = g_strconcat(before ?: decoder->name, before ? "; " : ": ", more, NULL);
}

bool decoder_damaged(struct decoder *decoder, const char *reason)
{
	if (errno == ENOMEM)
		return decoder_fail(decoder, "out of memory while reading %s", decoder->name);
	return decoder_fail(decoder, "%s is a truncated or damaged %s file: %s",
			    decoder->name, decoder->format, reason);
}

bool decoder_check_size(struct decoder *decoder, gint64 width, gint64 height)
{
	if (width < 1 || height < 1)
		return decoder_damaged(decoder, "it has no pixels");
	if (MAX(width, height) > MAX_SIDE || width * height > MAX_MEGAPIXELS * 1000000)
		return decoder_fail(decoder,
				    "%s is too large (%lldx%lld): at most %d pixels a side and %d megapixels",
				    decoder->name, (long long)width, (long long)height,
				    MAX_SIDE, MAX_MEGAPIXELS);
	return true;
}

bool decoder_emit(struct decoder *decoder, const struct raster *frame, int delay_ms)
{
	int pixels = frame->width * frame->height;
	int allowed = MIN(MAX_FRAMES, MAX_TOTAL_MEGAPIXELS * 1000000 / pixels);

	if (decoder->frames == allowed)
		return decoder_fail(decoder, "%s is too large: it has over %d frames of %dx%d",
				    decoder->name, allowed, frame->width, frame->height);
	decoder->frames++;
	decoder->take_frame(decoder, frame, delay_ms);
	return true;
}

/* Return the whole file, and a zero after it. */
guint8 *decoder_bytes(struct decoder *decoder)
{
	guint8 *bytes = g_malloc0(decoder->size + 1);

	rewind(decoder->file);
	if (fread(bytes, 1, decoder->size, decoder->file) != decoder->size)
		decoder_damaged(decoder, "it ends early");
	return bytes;
}

static FILE *new_memory_file(void)
{
	FILE *file = fdopen(memfd_create("picture", MFD_CLOEXEC), "w+");

	if (!file)
		die_errno("make", "a file in memory");
	return file;
}

static void replace_file(struct decoder *decoder, FILE *file)
{
	if (fflush(file) || ferror(file))
		decoder_fail(decoder, "out of memory while reading %s", decoder->name);
	fclose(decoder->file);
	decoder->file = file;
	decoder->size = ftell(file);
}

/* The decoders go back and forth, which a pipe cannot. */
static void spool(struct decoder *decoder)
{
	FILE *copy = new_memory_file();
	char chunk[65536];
	size_t got;

	while (ftell(copy) <= MAX_FILE_MIB << 20 &&
	       (got = fread(chunk, 1, sizeof(chunk), decoder->file)) && fwrite(chunk, got, 1, copy))
		;
	if (ferror(decoder->file))
		decoder_fail(decoder, "cannot read %s: %s", decoder->name, g_strerror(errno));
	replace_file(decoder, copy);
}

/* Arrays, SVG and plain PBM are text, which an editor may have saved in its own way. */
static void recode(struct decoder *decoder)
{
	struct charset charset = { decoder->name, .lenient = true };
	g_autofree guint8 *bytes = NULL;
	g_autofree char *text = NULL;
	char start[4];
	FILE *copy;

	rewind(decoder->file);
	if (!charset_of_mark(start, fread(start, 1, sizeof(start), decoder->file)))
		return;
	bytes = decoder_bytes(decoder);
	text = charset_decode(&charset, bytes, decoder->size, true);
	charset_close(&charset);
	copy = new_memory_file();
	fputs(text, copy);
	replace_file(decoder, copy);
	decoder->recoded = true;
}

/* If this succeeds, the caller is to close decoder->file. */
bool decoder_open(struct decoder *decoder, const char *path)
{
	bool is_stdin = !strcmp(path, "-");
	struct stat status = {};

	decoder->name = input_name(path);
	decoder->file = is_stdin ? fdopen(dup(STDIN_FILENO), "r") : fopen(path, "re");
	if (!decoder->file)
		return decoder_fail(decoder, "cannot open %s: %s", path, g_strerror(errno));
	fstat(fileno(decoder->file), &status);
	decoder->size = MIN(status.st_size, G_MAXINT);
	/* The files of debugfs claim to be empty. */
	if (is_stdin || !S_ISREG(status.st_mode) || !status.st_size)
		spool(decoder);
	if (decoder->size > MAX_FILE_MIB << 20)
		decoder_fail(decoder, "%s is too large: the limit is %d MiB",
			     decoder->name, MAX_FILE_MIB);
	else if (!decoder->size)
		decoder_fail(decoder, "%s is empty", decoder->name);
	else
		recode(decoder);
	if (decoder->error)
		fclose(decoder->file);
	return !decoder->error;
}

static bool matches(const char *signature, const char *head, size_t size)
{
	GRegex *regex = g_regex_new(signature, G_REGEX_RAW | G_REGEX_DOTALL, 0, NULL);
	bool found = g_regex_match_full(regex, head, size, 0, 0, NULL, NULL);

	g_regex_unref(regex);
	return found;
}

/* Decode the file from its start. */
void decoder_run(struct decoder *decoder)
{
	char head[HEAD_SIZE];
	size_t size;

	rewind(decoder->file);
	size = fread(head, 1, sizeof(head), decoder->file);
	rewind(decoder->file);
	decoder->frames = 0;
	decoder->plays = 1;
	for (size_t i = 0; i < G_N_ELEMENTS(formats); i++) {
		if (!matches(formats[i].signature, head, size))
			continue;
		decoder->format = formats[i].name;
		if (decoder->array->order != ORDER_UNKNOWN || decoder->array->width ||
		    decoder->array->name) {
			decoder_fail(decoder, "%s is a %s file, and only a C array takes %s",
				     decoder->name, decoder->format, "an order, a size or a name");
			return;
		}
		errno = 0;
		formats[i].decode(decoder);
		if (!decoder->frames)
			decoder_damaged(decoder, "it holds no picture");
		return;
	}
	decoder->format = "C";
	errno = 0;
	if (memchr(head, 0, MIN(size, TEXT_SIZE)) || !decode_array(decoder))
		decoder_fail(decoder, "%s is no %s picture, and no C array", decoder->name,
			     "BMP, PNG, JPEG, GIF, WebP, ICO, SVG, PBM or XBM");
}
