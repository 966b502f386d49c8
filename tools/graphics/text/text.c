// SPDX-License-Identifier: GPL-2.0-only
/* Reading a whole text from the command line, a file or standard input. */
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "graphics/text/text.h"
#include "lib/charset.h"
#include "lib/files.h"
#include "lib/options.h"
#include "lib/report.h"

#define MAX_TEXT_MIB	1
#define START_SIZE	8192

void text_add_options(struct text_options *options)
{
	const struct option_spec specs[] = {
		{ "file", 'f', "FILE", "read the text from there", OPTION_TEXT(&options->file) },
		{ "encoding", 'e', "NAME", "its character set, such as GBK or Latin-1",
		  OPTION_TEXT(&options->encoding) },
		{ "size", 's', "PIXELS", "8, 12, 16 and 24 are the crispest (up to 16, to fit)",
		  OPTION_NUMBER(&options->size, FONT_MIN_SIZE, FONT_MAX_SIZE) },
		{ "font", 0, "NAME", "a family, as in 'DejaVu Sans:bold', or a font file",
		  OPTION_TEXT(&options->font) },
		{}
	};

	options_add(specs);
}

static GByteArray *load_bytes(const char *file, char **words)
{
	GByteArray *bytes;

	if (*words) {
		char *joined = g_strjoinv(" ", words);

		return g_byte_array_new_take((guint8 *)joined, strlen(joined));
	}
	if (!strcmp(file, "-") && isatty(STDIN_FILENO))
		note("type the text, then Ctrl-D");
	bytes = input_load(file, MAX_TEXT_MIB << 20);
	if (!bytes)
		die("%s has more than %d MiB of text; oledctl text --follow takes any amount",
		    input_name(file), MAX_TEXT_MIB);
	return bytes;
}

/* Return the text as UTF-8. */
char *text_load(const struct text_options *options, char **words)
{
	const char *file = options->file ?: "-";
	struct charset charset = { *words ? "the text" : input_name(file), options->encoding };
	GByteArray *bytes;
	char *text;

	if (*words && options->file)
		die_usage("give either the text or --file, not both");
	bytes = load_bytes(file, words);
	text = charset_decode(&charset, bytes->data ?: (guint8 *)"", bytes->len, true);
	charset_close(&charset);
	g_byte_array_unref(bytes);
	return text;
}

/* Return the start of a file as UTF-8, without waiting for it; or NULL and an error. */
char *text_read_start(const char *path, const char *encoding, char **error)
{
	int fd = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
	struct charset charset = { path, encoding, .lenient = true };
	char bytes[START_SIZE], *text = NULL;
	ssize_t got = fd < 0 ? -1 : read(fd, bytes, sizeof(bytes));

	if (got < 0) {
		*error = g_strdup_printf("cannot read %s: %s", path, g_strerror(errno));
	} else {
		text = g_strchomp(charset_decode(&charset, bytes, got, got < START_SIZE));
		charset_close(&charset);
	}
	if (fd >= 0)
		close(fd);
	return text;
}
