// SPDX-License-Identifier: GPL-2.0-only
/* A few words that fill the screen, to be read from across the room. */
#include "graphics/canvas/icons.h"
#include "status/screen/text.h"
#include "status/screen/banner.h"

#define HEAD_HEIGHT	16	/* the yellow rows of a two-colour panel */
#define LEAST_BOLD	14
#define GAP		3

static bool is_bold(const char *text, int size)
{
	return size >= LEAST_BOLD && text_legible_size(text, 8) == 8;
}

static int width_at(const char *text, int size)
{
	return is_bold(text, size) ? text_bold(text, size)->width :
				     text_width(text, size);
}

/* Return the largest size at which the text fits, or else the smallest. */
static int size_for(const char *text, int width, int height)
{
	/* At other sizes the strokes are thin or uneven. */
	static const int bold[] = { 32, 22, 16, 14, 12, 8 }, dense[] = { 32, 24, 16, 12, 8 };
	const int *size = is_bold(text, LEAST_BOLD) ? bold : dense;

	while (*size > 8 && (*size > height || width_at(text, *size) > width))
		size++;
	return *size;
}

/* What has no room in the rows goes from the middle, since names often differ only at the end. */
static void put_wrapped(struct bitmap *screen, const char *text, struct rect box)
{
	int size = text_legible_size(text, 8), most = MAX(1, box.height / size);
	glong length = g_utf8_strlen(text, -1), kept = MIN(length, most * (box.width / 4));
	g_auto(GStrv) rows = text_wrap(text, size, box.width);

	for (; (int)g_strv_length(rows) > most && kept > 0; kept--) {
		g_autofree char *start = g_utf8_substring(text, 0, kept / 2);
		const char *end = g_utf8_offset_to_pointer(text, length - (kept + 1) / 2);
		g_autofree char *shorter = g_strconcat(start, "…", end, NULL);

		g_strfreev(rows);
		rows = text_wrap(shorter, size, box.width);
	}
	most = MIN(most, (int)g_strv_length(rows));
	box.y += (box.height - most * size) / 2;
	box.height = size;
	for (int row = 0; row < most; row++, box.y += size)
		text_put(screen, rows[row], size, box, ALIGN_MIDDLE);
}

static void put_line(struct bitmap *screen, const char *text, struct rect box)
{
	int size = size_for(text, box.width, box.height);
	const struct bitmap *label;

	if (width_at(text, size) > box.width)
		return put_wrapped(screen, text, box);
	if (!is_bold(text, size))
		return text_put(screen, text, size, box, ALIGN_MIDDLE);
	label = text_bold(text, size);
	bitmap_paste(screen, label, box.x + (box.width - label->width) / 2,
		     box.y + (box.height - label->height) / 2);
}

/* The icon stays unless the title would have to be in small letters for it. */
static void put_head(struct bitmap *screen, const char *name, const char *title, struct rect box)
{
	g_autofree struct bitmap *icon = icon_make(name, MAX(1, MIN(box.height / ICON_SIZE, 2)));
	int room = box.width - icon->width - GAP, size = size_for(title, room, box.height);

	if (width_at(title, size) <= room &&
	    size >= MIN(LEAST_BOLD, size_for(title, box.width, box.height))) {
		box.x += (room - width_at(title, size)) / 2;
		/* An icon's last eighth is blank. */
		bitmap_paste(screen, icon, box.x, box.y + (box.height - icon->height * 7 / 8) / 2);
		box.x += icon->width + GAP;
		box.width = width_at(title, size);
	}
	put_line(screen, title, box);
}

static void put_pair(struct bitmap *screen, const char *subject, const char *figure,
		     struct rect box)
{
	g_autofree char *both = g_strstrip(g_strjoin(" ", subject, figure, NULL));

	put_line(screen, both, box);
}

/* The subject or the figure may be empty. */
void banner_draw(struct bitmap *screen, const char *icon, const char *title, const char *subject,
		 const char *figure)
{
	struct rect head = { 0, 0, screen->width, MIN(HEAD_HEIGHT, screen->height / 2) };
	struct rect body = { 0, head.height, screen->width, screen->height - head.height };

	/* Where letters that need height leave no room for the title, the icon must do. */
	if (MAX(text_legible_size(subject, 8), text_legible_size(figure, 8)) >
	    MAX(8, body.height)) {
		g_autofree char *both = g_strstrip(g_strjoin(" ", subject, figure, NULL));

		head.height = screen->height;
		return put_head(screen, icon, both, head);
	}
	put_head(screen, icon, title, head);
	if (!*subject || !*figure || body.height < 2 * HEAD_HEIGHT)
		return put_pair(screen, subject, figure, body);
	head = body;
	head.height = body.height / 2;
	put_line(screen, subject, head);
	head.y += head.height;
	head.height = body.height - head.height;
	put_line(screen, figure, head);
}
