// SPDX-License-Identifier: GPL-2.0-only
/* The status screen's text, which must be legible at a glance. */
#include "graphics/canvas/label.h"
#include "status/screen/text.h"

#define SMALL_SIZE	8
#define DENSE_SIZE	12
#define FIRST_DENSE	0x590	/* what follows Latin, Greek, Cyrillic and Armenian */
#define WIDE_LETTERS	"MWmw"
#define WIDE_ADVANCE	6
#define BREAK_AFTER	" -./:_"
#define MAX_ROWS	16
#define ELLIPSIS	"…"

/* The small face has four columns, in which these lack their middle stroke and look like H. */
static const char *const wide_rows[] = {
	"..... ..... ..... .....",
	"#...# #...# ..... .....",
	"##.## #...# ####. #...#",
	"#.#.# #.#.# #.#.# #...#",
	"#.#.# #.#.# #.#.# #.#.#",
	"#...# ##.## #.#.# #.#.#",
	"#...# #...# #.#.# .#.#.",
};

/* Return the size at which the text can be read: Chinese, Thai and the like are blots below 12. */
int text_legible_size(const char *text, int size)
{
	for (; text && *text && size < DENSE_SIZE; text = g_utf8_next_char(text)) {
		gunichar character = g_utf8_get_char(text);

		if (character >= FIRST_DENSE && g_unichar_isalpha(character) &&
		    g_unichar_get_script(character) > G_UNICODE_SCRIPT_INHERITED &&
		    g_unichar_get_script(character) != G_UNICODE_SCRIPT_LATIN &&
		    g_unichar_get_script(character) != G_UNICODE_SCRIPT_GREEK)
			return DENSE_SIZE;
	}
	return size;
}

static void put_wide(struct bitmap *screen, char letter, int x, int y)
{
	int first = (strchr(WIDE_LETTERS, letter) - WIDE_LETTERS) * WIDE_ADVANCE;

	for (size_t row = 0; row < G_N_ELEMENTS(wide_rows); row++)
		for (int column = 0; column < WIDE_ADVANCE - 1; column++)
			if (wide_rows[row][first + column] == '#')
				bitmap_set(screen, x + column, y + row, LIT);
}

/* A label loses the blanks at its end, so those are counted here. Return the width. */
static int put_run(struct bitmap *screen, const char *text, size_t length, int x, int y)
{
	g_autofree char *run = g_strchomp(g_strndup(text, length));
	int blanks = (length - strlen(run)) * (WIDE_ADVANCE - 1);
	const struct bitmap *label;

	if (!*run)
		return blanks;
	label = label_get(run, &(struct label_style){ SMALL_SIZE });
	if (screen)
		bitmap_paste(screen, label, x, y);
	return label->width + blanks;
}

/* Return the width. With no screen, only measure. */
static int put_small(struct bitmap *screen, const char *text, int x, int y)
{
	int width = 0;

	while (*text) {
		size_t length = strcspn(text, WIDE_LETTERS);

		width += put_run(screen, text, length, x + width, y);
		text += length;
		if (!*text)
			break;
		if (screen)
			put_wide(screen, *text, x + width, y);
		width += WIDE_ADVANCE;
		text++;
	}
	return width;
}

static bool has_wide_letters(const char *text, int size)
{
	return size == SMALL_SIZE && strpbrk(text, WIDE_LETTERS);
}

int text_width(const char *text, int size)
{
	size = text_legible_size(text, size);
	if (has_wide_letters(text, size))
		return put_small(NULL, text, 0, 0);
	return label_get(text, &(struct label_style){ size })->width;
}

/* The last column of a letter is blank, and need not fit. */
static char *shortened(const char *text, int width)
{
	glong length = MIN(g_utf8_strlen(text, -1), width / (WIDE_ADVANCE - 1) + 1);

	if (put_small(NULL, text, 0, 0) <= width + 1)
		return g_strdup(text);
	for (;; length--) {
		g_autofree char *start = g_utf8_substring(text, 0, length);
		g_autofree char *line = g_strconcat(start, ELLIPSIS, NULL);

		if (!length || put_small(NULL, line, 0, 0) <= width)
			return g_steal_pointer(&line);
	}
}

/* The text is shortened if it must be. */
void text_put(struct bitmap *screen, const char *text, int size, struct rect box, enum align align)
{
	struct label_style style = { text_legible_size(text, size) };
	g_autofree char *line = NULL;
	const struct bitmap *label;

	if (box.width <= 0)
		return;
	if (has_wide_letters(text, style.size)) {
		line = shortened(text, box.width);
		box.x += aligned(align, MAX(0, box.width - put_small(NULL, line, 0, 0)));
		put_small(screen, line, box.x, box.y + (box.height - SMALL_SIZE) / 2);
		return;
	}
	if (text_width(text, size) > box.width)
		style.width = box.width;
	label = label_get(text, &style);
	bitmap_paste(screen, label, box.x + aligned(align, box.width - label->width),
		     box.y + (box.height - label->height) / 2);
}

static int character_width(const char *at, int size)
{
	char character[8] = "0";

	if (g_unichar_iszerowidth(g_utf8_get_char(at)))
		return 0;
	/* A blank alone has no label, and is as wide as a digit. */
	if (*at != ' ')
		g_utf8_strncpy(character, at, 1);
	return text_width(character, size);
}

/* Return the end of the first row, which has at least one character. */
static const char *row_end(const char *text, int size, int width)
{
	const char *at, *pause = NULL;

	for (at = text; *at; at = g_utf8_next_char(at)) {
		width -= character_width(at, size);
		if (width < 0 && at > text)
			return *at == ' ' ? at : pause ?: at;
		if (strchr(BREAK_AFTER, *at))
			pause = at + 1;
	}
	return at;
}

/* Break it into rows, after blanks and punctuation where it can be. The caller frees them. */
char **text_wrap(const char *text, int size, int width)
{
	GPtrArray *rows = g_ptr_array_new();

	size = text_legible_size(text, size);
	while (*text) {
		const char *end = rows->len + 1 < MAX_ROWS ? row_end(text, size, width) :
							     text + strlen(text);

		g_ptr_array_add(rows, g_strchomp(g_strndup(text, end - text)));
		text = end + strspn(end, " ");
	}
	g_ptr_array_add(rows, NULL);
	return (char **)g_ptr_array_free(rows, FALSE);
}

/* The label lasts until the next one is made. */
const struct bitmap *text_bold(const char *text, int size)
{
	static bool lacking;
	struct label_style style = { size, "Terminus:bold" };
	g_autofree char *fault = lacking ? NULL : label_check_font(&style);

	lacking |= !!fault;
	if (lacking)
		style.font = NULL;
	return label_get(text, &style);
}
