// SPDX-License-Identifier: GPL-2.0-only
/* The commands of "oledctl draw" that place something ready-made: text, icons, codes, pictures. */
#include <sys/stat.h>

#include "draw/script/elements.h"
#include "graphics/canvas/icons.h"
#include "graphics/canvas/label.h"
#include "graphics/canvas/marquee.h"
#include "graphics/canvas/qr.h"
#include "graphics/picture/picture.h"

#define ANCHORS "top-left|top|top-right|left|center|right|bottom-left|bottom|bottom-right"

#define DEFAULT_SIZE	12
#define DEFAULT_SPEED	25
#define MAX_SPEED	500
#define MAX_MARQUEES	16
#define MAX_PICTURES	16

/* A place, and which point of a thing goes there. */
struct anchor {
	int x, y;
	enum align across, down;
};

static struct anchor read_anchor(struct statement *statement)
{
	int index = statement_choice(statement, "anchor", ANCHORS, 0);
	const int *place = statement->numbers;

	return (struct anchor){ place[0], place[1], index % 3, index / 3 };
}

static struct rect anchored(struct anchor anchor, int width, int height)
{
	return (struct rect){
		anchor.x - aligned(anchor.across, width), anchor.y - aligned(anchor.down, height),
		width, height
	};
}

/* The widest box at an anchor that stays on the page. */
static int room_at(struct anchor anchor, int page_width)
{
	int left = anchor.x, right = page_width - anchor.x;
	int room = anchor.across == ALIGN_START ? right :
		   anchor.across == ALIGN_END ? left : 2 * MIN(left, right);

	return MAX(1, room);
}

static void add_marquee(struct drawing *drawing, struct statement *statement,
			struct marquee marquee, const struct bitmap *line)
{
	if (drawing->marquees->len == MAX_MARQUEES) {
		statement_fail(statement, "a page has at most %d marquees", MAX_MARQUEES);
		return;
	}
	marquee.line = bitmap_copy(line);
	drawing_add_marquee(drawing, marquee);
}

void element_text(struct drawing *drawing, struct statement *statement)
{
	int usual_size = drawing->canvas->height < DEFAULT_SIZE ? 8 : DEFAULT_SIZE;
	int size = statement_number(statement, "size", FONT_MIN_SIZE, FONT_MAX_SIZE, 0);
	struct anchor anchor = read_anchor(statement);
	int width = statement_number(statement, "width", 1, BITMAP_MAX_SIDE, 0);
	bool wrap = statement_flag(statement, "wrap"), runs = statement_flag(statement, "marquee");
	int speed = statement_number(statement, "speed", 1, MAX_SPEED, DEFAULT_SPEED);
	const char *font = statement_value(statement, "font");
	struct pen pen = element_pen(drawing, statement);
	struct label_style style = {
		size ?: usual_size, font, 0, wrap, anchor.across, anchor.down,
		.users_font = font, .unchosen_size = !size,
	};
	const struct bitmap *label;
	struct rect box;

	if (wrap && runs)
		statement_fail(statement, "text takes wrap or marquee, not both");
	if (!statement->error)
		statement->error = label_check_font(&style);
	if (statement->error)
		return;
	if (!width && (wrap || runs))
		width = room_at(anchor, drawing->canvas->width);
	if (runs)
		g_strdelimit(statement->text->str, "\r\n", ' ');
	else
		style.width = width;
	label = label_get(statement->text->str, &style);
	runs = runs && label->width > width;
	box = anchored(anchor, runs ? width : label->width, label->height);
	if (runs)
		add_marquee(drawing, statement, (struct marquee){ NULL, box, pen.ink, speed },
			    label);
	else
		draw_stamp(pen, label, box.x, box.y);
}

void element_icon(struct drawing *drawing, struct statement *statement)
{
	int size = statement_number(statement, "size", ICON_SIZE, FONT_MAX_SIZE, ICON_SIZE);
	g_autofree char *name = element_word(statement);
	struct pen pen = element_pen(drawing, statement);
	g_autofree struct bitmap *icon = icon_make(name, size / ICON_SIZE);
	struct rect box = anchored(read_anchor(statement), size, size);
	g_autofree char *names = icon ? NULL : icon_names();

	if (size % ICON_SIZE)
		statement_fail(statement, "size cannot be %d: an icon takes a multiple of %d",
			       size, ICON_SIZE);
	if (icon)
		draw_stamp(pen, icon, box.x, box.y);
	else if (!*name)
		statement_warn(statement, "the icon's name is empty");
	else
		statement_fail(statement, "there is no icon '%s'; there are %s", name, names);
}

void element_qr(struct drawing *drawing, struct statement *statement)
{
	int side = statement->numbers[2], needed;
	g_autofree struct bitmap *code = qr_make(statement->text->str, side, &needed);
	struct rect box = anchored(read_anchor(statement), side, side);

	if (code)
		bitmap_paste(drawing->canvas, code, box.x, box.y);
	else if (side < QR_MIN_SIDE)
		statement_fail(statement, "the side cannot be %d: this code needs %d",
			       side, needed ?: QR_MIN_SIDE);
	else if (needed)
		statement_warn(statement, "this code needs a side of %d, not %d", needed, side);
	else
		statement_warn(statement, "no QR code holds %zu bytes", statement->text->len);
}

/* A cover or a logo comes on page after page, so it is decoded again only when it changes. */
static const struct bitmap *find_picture(struct drawing *drawing, struct statement *statement,
					 const struct picture_options *options, struct rect box)
{
	const struct array_options *array = &options->array;
	const char *path = statement->text->str;
	g_autofree char *error = NULL;
	g_autofree char *key = NULL;
	struct picture picture;
	struct bitmap *bitmap;
	struct stat file = {};

	if (!*path) {
		statement_warn(statement, "the picture's name is empty");
		return NULL;
	}
	if (!strcmp(path, "-") || (!stat(path, &file) && !S_ISREG(file.st_mode))) {
		statement_warn(statement, "%s is no plain file", path);
		return NULL;
	}
	key = g_strdup_printf("%dx%d %d %d %d %d %d %d %d %dx%d '%s' %lld.%ld %s", box.width,
			      box.height, options->fit, options->threshold, options->background,
			      options->frame, options->dither, options->invert, array->order,
			      array->width, array->height, array->name ?: "",
			      (long long)file.st_ctim.tv_sec, file.st_ctim.tv_nsec, path);
	bitmap = g_hash_table_lookup(drawing->pictures, key);
	if (bitmap)
		return bitmap;
	error = picture_try_load(&picture, path, options, box.width, box.height);
	if (error) {
		statement_warn(statement, "%s", error);
		return NULL;
	}
	bitmap = g_steal_pointer(&picture.frames[0].bitmap);
	picture_free(&picture);
	if (g_hash_table_size(drawing->pictures) == MAX_PICTURES)
		g_hash_table_remove_all(drawing->pictures);
	g_hash_table_insert(drawing->pictures, g_steal_pointer(&key), bitmap);
	return bitmap;
}

void element_image(struct drawing *drawing, struct statement *statement)
{
	struct picture_options options = DEFAULT_PICTURE_OPTIONS;
	struct rect box = element_box(statement);
	const struct bitmap *bitmap;

	box = anchored(read_anchor(statement), box.width, box.height);
	options.fit = statement_choice(statement, "fit", FIT_CHOICES, options.fit);
	options.dither = statement_flag(statement, "dither");
	options.invert = statement_flag(statement, "invert");
	options.threshold = statement_number(statement, "threshold", 1, 255, options.threshold);
	options.background = statement_choice(statement, "background", "dark|lit|keep", DARK);
	options.frame = statement_number(statement, "frame", 1, G_MAXINT, 1);
	options.array.order = statement_choice(statement, "order", ORDER_CHOICES, ORDER_UNKNOWN);
	options.array.name = statement_value(statement, "name");
	options.array.panel_width = drawing->canvas->width;
	options.array.panel_height = drawing->canvas->height;
	options.array_size = statement_value(statement, "size");
	if (!picture_parse_array_size(&options))
		statement_fail(statement, "size cannot be '%s': it takes WIDTHxHEIGHT, as in 32x16",
			       options.array_size);
	if (!statement_is_sound(statement) || !box.width || !box.height)
		return;
	bitmap = find_picture(drawing, statement, &options, box);
	if (bitmap)
		bitmap_paste(drawing->canvas, bitmap, box.x, box.y);
}
