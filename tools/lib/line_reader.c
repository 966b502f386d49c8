// SPDX-License-Identifier: GPL-2.0-only
/* Only a line feed ends a line, so that no other character in a user's text can begin a command. */
#include <sys/stat.h>
#include <unistd.h>

#include "lib/files.h"
#include "lib/line_reader.h"
#include "lib/report.h"

void reader_open(struct reader *reader, const char *path, const char *encoding)
{
	struct stat status;

	*reader = (struct reader){ path, input_open(path), { input_name(path), encoding } };
	/* One bad byte in a song's title must not end a stream. */
	reader->charset.lenient = fstat(reader->fd, &status) || !S_ISREG(status.st_mode);
	reader->text = g_string_new(NULL);
}

/* Wait for more input, or for its end. */
void reader_fill(struct reader *reader)
{
	char chunk[16384];
	size_t got = input_read(reader->fd, reader->path, chunk, sizeof(chunk));
	g_autofree char *text = charset_decode(&reader->charset, chunk, got, !got);

	g_string_append(reader->text, text);
	reader->ended = !got;
}

/* A text may be of any length, so its end is dropped. Return the length that is left. */
static size_t shorten(struct reader *reader, size_t length)
{
	GString *text = reader->text;
	size_t kept = g_utf8_find_prev_char(text->str, text->str + READER_MAX_LINE + 1) - text->str;

	if (!memchr(text->str, ':', kept))
		reader->skipping = true;
	else if (!reader->shortened)
		note_at_line(reader->charset.source, reader->number + 1,
			     "only the first " G_STRINGIFY(READER_MAX_LINE) " bytes are used");
	reader->shortened |= !reader->skipping;
	g_string_erase(text, kept, length - kept);
	return kept;
}

/* Return the next line without its end, or NULL if no whole one has come. */
char *reader_take(struct reader *reader)
{
	GString *text = reader->text;
	size_t length = strcspn(text->str, "\n");
	bool whole = length < text->len;
	char *line;

	if (length > READER_MAX_LINE)
		length = shorten(reader, length);
	if (!whole && !(reader->ended && length))
		return NULL;
	line = g_strndup(text->str, reader->skipping ? 0 : length);
	g_string_erase(text, 0, length + whole);
	for (length = strlen(line); length && line[length - 1] == '\r'; length--)
		line[length - 1] = '\0';

	reader->fault = NULL;
	if (reader->skipping)
		reader->fault = "the line is longer than " G_STRINGIFY(READER_MAX_LINE) " bytes";
	else if (!whole && !reader->number && strchr(line, '\r'))
		reader->fault = "lines must end with a line feed, not a carriage return alone";
	reader->skipping = false;
	reader->number++;
	return line;
}

void reader_close(struct reader *reader)
{
	charset_close(&reader->charset);
	g_string_free(reader->text, TRUE);
	close(reader->fd);
}
