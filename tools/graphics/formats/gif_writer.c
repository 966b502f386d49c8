// SPDX-License-Identifier: GPL-2.0-only
/*
 * An animated GIF, white for lit. Its frames are gathered and replace the old file in one step.
 * A live recording is flushed as it goes, and is whole after each flush, however it ends.
 */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "graphics/formats/gif_writer.h"
#include "lib/files.h"
#include "lib/report.h"

#ifdef HAVE_GIF
#include <gif_lib.h>

#define TICK_MS		10
#define SHORTEST_TICKS	2	/* viewers slow down what is shorter */
#define LAST_TICKS	100	/* for a frame whose end is not known */
#define DELAY_OFFSET	4	/* in a frame's control block */
#define TRAILER		";"
#define MAX_UNSAVED	(16 << 20)

struct gif_writer {
	const char *path;
	int plays;
	int fd;			/* or -1 until the first flush */
	bool failed;
	GifFileType *gif;
	GByteArray *unsaved;
	off_t saved_size;	/* without the trailer */
	struct bitmap *last;
	off_t last_offset;
	gint64 last_ms;
};

static int append(GifFileType *gif, const GifByteType *bytes, int size)
{
	g_byte_array_append(gif->UserData, bytes, size);
	return size;
}

static void check(bool succeeded)
{
	if (!succeeded)
		die("cannot make a GIF: out of memory");
}

/* The animation is played that often, or for ever with 0. */
struct gif_writer *gif_writer_new(const char *path, int plays)
{
	struct gif_writer *writer = g_new(struct gif_writer, 1);

	*writer = (struct gif_writer){ path, MIN(plays, G_MAXUINT16), -1 };
	writer->unsaved = g_byte_array_new();
	writer->gif = EGifOpen(writer->unsaved, append, NULL);
	check(writer->gif);
	return writer;
}

static void put_header(const struct gif_writer *writer, int width, int height)
{
	GifColorType colours[] = { [DARK] = { 0, 0, 0 }, [LIT] = { 255, 255, 255 } };
	const ColorMapObject map = { .ColorCount = 2, .BitsPerPixel = 1, .Colors = colours };
	const guint8 loops[] = { 1, writer->plays & 0xff, writer->plays >> 8 };
	GifFileType *gif = writer->gif;

	EGifSetGifVersion(gif, true);
	check(EGifPutScreenDesc(gif, width, height, 1, DARK, &map));
	if (writer->plays != 1)
		check(EGifPutExtensionLeader(gif, APPLICATION_EXT_FUNC_CODE) &&
		      EGifPutExtensionBlock(gif, 11, "NETSCAPE2.0") &&
		      EGifPutExtensionBlock(gif, sizeof(loops), loops) &&
		      EGifPutExtensionTrailer(gif));
}

static void put_frame(GifFileType *gif, struct bitmap *bitmap)
{
	const GraphicsControlBlock control = {
		DISPOSE_DO_NOT, false, LAST_TICKS, NO_TRANSPARENT_COLOR
	};
	GifByteType block[4];

	check(EGifPutExtension(gif, GRAPHICS_EXT_FUNC_CODE, EGifGCBToExtension(&control, block),
			       block) &&
	      EGifPutImageDesc(gif, 0, 0, bitmap->width, bitmap->height, false, NULL) &&
	      EGifPutLine(gif, bitmap->pixels, bitmap->width * bitmap->height));
}

static bool write_at(const struct gif_writer *writer, const void *bytes, size_t size, off_t offset)
{
	return lseek(writer->fd, offset, SEEK_SET) >= 0 && output_write(writer->fd, bytes, size);
}

/* The old trailer is overwritten last, so a full disk or a signal leaves the frames so far. */
static void append_to_file(const struct gif_writer *writer, const guint8 *bytes, size_t size)
{
	int error;

	if (write_at(writer, bytes + 1, size - 1, writer->saved_size + 1) &&
	    write_at(writer, bytes, 1, writer->saved_size))
		return;
	error = errno;
	if (!ftruncate(writer->fd, writer->saved_size + 1))
		errno = error;
	die_errno("write", writer->path);
}

static void save(struct gif_writer *writer)
{
	GByteArray *unsaved = writer->unsaved;

	if (!unsaved->len || writer->failed)
		return;
	/* If this ends the program, the file is not to be touched again on the way out. */
	writer->failed = true;
	g_byte_array_append(unsaved, (const guint8 *)TRAILER, 1);
	if (writer->fd < 0)
		output_save(writer->path, unsaved->data, unsaved->len);
	else
		append_to_file(writer, unsaved->data, unsaved->len);
	writer->failed = false;
	writer->saved_size += unsaved->len - 1;
	g_byte_array_set_size(unsaved, 0);
}

static void end_last_frame(struct gif_writer *writer, gint64 at_ms)
{
	gint64 ticks = at_ms / TICK_MS - writer->last_ms / TICK_MS;
	int kept = CLAMP(ticks, SHORTEST_TICKS, G_MAXUINT16);
	const guint8 delay[] = { kept & 0xff, kept >> 8 };
	off_t offset = writer->last_offset + DELAY_OFFSET;

	if (offset >= writer->saved_size)
		memcpy(writer->unsaved->data + (offset - writer->saved_size), delay, sizeof(delay));
	else if (!write_at(writer, delay, sizeof(delay), offset))
		note("the time of a frame is lost in %s: %s", writer->path, g_strerror(errno));
}

static bool is_pipe_or_device(const char *path)
{
	struct stat status;

	return !stat(path, &status) && !S_ISREG(status.st_mode);
}

/* Save the frames so far, unless the file cannot be added to later. */
void gif_writer_flush(struct gif_writer *writer)
{
	if (writer->fd < 0 && is_pipe_or_device(writer->path))
		return;
	save(writer);
	if (writer->fd < 0)
		writer->fd = open(writer->path, O_WRONLY | O_CLOEXEC);
	if (writer->fd < 0)
		die_errno("write", writer->path);
}

/* All bitmaps have one size. One that is like the last only makes that longer. */
void gif_writer_add(struct gif_writer *writer, const struct bitmap *bitmap, gint64 at_ms)
{
	if (writer->last &&
	    !memcmp(writer->last->pixels, bitmap->pixels, bitmap->width * bitmap->height))
		return;
	if (writer->last)
		end_last_frame(writer, at_ms);
	else
		put_header(writer, bitmap->width, bitmap->height);
	g_free(writer->last);
	writer->last = bitmap_copy(bitmap);
	writer->last_offset = writer->saved_size + writer->unsaved->len;
	writer->last_ms = at_ms;
	put_frame(writer->gif, writer->last);
	if (writer->unsaved->len > MAX_UNSAVED)
		gif_writer_flush(writer);
}

/* The last frame lasts until then, or for a second if no time has passed. */
void gif_writer_finish(struct gif_writer *writer, gint64 at_ms)
{
	if (writer->last && at_ms > writer->last_ms)
		end_last_frame(writer, at_ms);
	save(writer);
	if (writer->fd >= 0)
		close(writer->fd);
	EGifCloseFile(writer->gif, NULL);
	g_byte_array_unref(writer->unsaved);
	g_free(writer->last);
	g_free(writer);
}
#else
struct gif_writer *gif_writer_new(const char *path, int plays G_GNUC_UNUSED)
{
	die("cannot write %s: this oledctl was built without giflib", path);
}

/* There is no writer to call these with. */
void gif_writer_add(struct gif_writer *writer G_GNUC_UNUSED,
		    const struct bitmap *bitmap G_GNUC_UNUSED, gint64 at_ms G_GNUC_UNUSED)
{
}

void gif_writer_flush(struct gif_writer *writer G_GNUC_UNUSED)
{
}

void gif_writer_finish(struct gif_writer *writer G_GNUC_UNUSED, gint64 at_ms G_GNUC_UNUSED)
{
}
#endif
