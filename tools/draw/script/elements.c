// SPDX-License-Identifier: GPL-2.0-only
/* The commands of "oledctl draw", and those of them that draw shapes and charts. */
#include <math.h>

#include "draw/script/elements.h"
#include "graphics/canvas/chart.h"
#include "graphics/text/text.h"

#define MAX_GRAPHS_A_PAGE	64
#define MAX_WARNINGS		256
#define LARGEST_REAL		1e18

struct pen element_pen(struct drawing *drawing, struct statement *statement)
{
	return (struct pen){
		drawing->canvas, statement_choice(statement, "ink", "lit|dark|invert", INK_LIT)
	};
}

struct rect element_box(struct statement *statement)
{
	const int *numbers = statement->numbers;

	if (numbers[2] < 0 || numbers[3] < 0)
		statement_fail(statement, "the width and height cannot be %d and %d: %s",
			       numbers[2], numbers[3], "each is at least 0");
	return (struct rect){ numbers[0], numbers[1], numbers[2], numbers[3] };
}

/* Return the text as a name or a number, without the blanks around it. */
char *element_word(const struct statement *statement)
{
	return g_strstrip(statement_plain_spaces(statement->text->str));
}

static void element_point(struct drawing *drawing, struct statement *statement)
{
	struct pen pen = element_pen(drawing, statement);

	for (int i = 0; i < statement->number_count; i += 2)
		draw_point(pen, statement->numbers[i], statement->numbers[i + 1]);
}

/* The parts share their ends, so they are inked as one. */
static void element_line(struct drawing *drawing, struct statement *statement)
{
	g_autofree struct bitmap *path = bitmap_new(drawing->canvas->width,
						    drawing->canvas->height, KEEP);
	const int *end = statement->numbers + statement->number_count;

	for (const int *at = statement->numbers; at + 2 < end; at += 2)
		draw_line((struct pen){ path }, at[0], at[1], at[2], at[3]);
	draw_stamp(element_pen(drawing, statement), path, 0, 0);
}

static void element_rectangle(struct drawing *drawing, struct statement *statement)
{
	bool filled = statement_flag(statement, "fill");
	int radius = statement_number(statement, "radius", 0, BITMAP_MAX_SIDE, 0);

	draw_box(element_pen(drawing, statement), element_box(statement), radius, filled);
}

static void element_circle(struct drawing *drawing, struct statement *statement)
{
	int x = statement->numbers[0], y = statement->numbers[1], radius = statement->numbers[2];
	struct rect square = { x - radius, y - radius, 2 * radius + 1, 2 * radius + 1 };
	bool filled = statement_flag(statement, "fill");

	if (radius < 0)
		statement_fail(statement, "the radius cannot be %d: it is at least 0", radius);
	draw_box(element_pen(drawing, statement), square, radius, filled);
}

/* A percent sign may follow it. */
static bool read_real(struct statement *statement, const char *what, const char *text, double *real)
{
	char *end;

	*real = g_ascii_strtod(text, &end);
	if (end != text && !end[*end == '%'] && fabs(*real) <= LARGEST_REAL)
		return true;
	statement_warn(statement, "%s is '%s', not a number such as 42 or -0.5", what, text);
	return false;
}

/* An end that is not given stays as it is. */
static bool read_scale(struct statement *statement, struct scale *scale)
{
	const char *min = statement_data(statement, "min"), *max = statement_data(statement, "max");

	if ((min && !read_real(statement, "min", min, &scale->min)) ||
	    (max && !read_real(statement, "max", max, &scale->max)))
		return false;
	if (scale->min >= scale->max) {
		statement_warn(statement, "min, %g, is not below max, %g", scale->min, scale->max);
		return false;
	}
	return true;
}

static void element_bar(struct drawing *drawing, struct statement *statement)
{
	g_autofree char *text = element_word(statement);
	struct scale scale = { 0, 100 };
	double value;

	if (!read_scale(statement, &scale) || !read_real(statement, "the value", text, &value)) {
		scale = (struct scale){ 0, 1 };
		value = 0;
	}
	draw_bar(element_pen(drawing, statement), element_box(statement), value, scale);
}

/* Semicolons may stand between them, as cava writes them. One that is no number is NAN. */
static GArray *read_values(struct statement *statement)
{
	g_autofree char *text = element_word(statement);
	g_auto(GStrv) words = g_strsplit_set(text, " \t\n;", 0);
	GArray *values = g_array_new(FALSE, FALSE, sizeof(double));

	for (char **word = words; *word; word++) {
		double value;

		if (!**word)
			continue;
		if (!read_real(statement, "a value", *word, &value))
			value = NAN;
		g_array_append_val(values, value);
	}
	return values;
}

static void element_bars(struct drawing *drawing, struct statement *statement)
{
	g_autoptr(GArray) values = read_values(statement);
	struct pen pen = element_pen(drawing, statement);
	struct rect box = element_box(statement);
	struct scale scale = { 0, 100 };

	if (box.width > 0 && values->len > (unsigned int)box.width)
		statement_warn(statement, "only %d of the %u bars fit", box.width, values->len);
	if (read_scale(statement, &scale))
		draw_bars(pen, box, (double *)values->data, values->len, scale);
}

/* Return this page's copy of a graph's values. */
static struct history *find_history(struct drawing *drawing, const char *name)
{
	struct history *history = g_hash_table_lookup(drawing->new_graphs, name);
	const struct history *kept = g_hash_table_lookup(drawing->graphs, name);

	if (history)
		return history;
	history = kept ? g_memdup2(kept, sizeof(*kept)) : g_new0(struct history, 1);
	g_hash_table_insert(drawing->new_graphs, g_strdup(name), history);
	return history;
}

static void element_graph(struct drawing *drawing, struct statement *statement)
{
	struct scale scale = { NAN, NAN };
	struct rect box = element_box(statement);
	g_autofree char *place = g_strdup_printf("%d,%d", box.x, box.y);
	const char *name = statement_value(statement, "name") ?: place;
	g_autoptr(GArray) values = read_values(statement);
	bool filled = statement_flag(statement, "fill");
	struct history *history;

	if (g_hash_table_size(drawing->new_graphs) == MAX_GRAPHS_A_PAGE) {
		statement_fail(statement, "a page has at most %d graphs", MAX_GRAPHS_A_PAGE);
		return;
	}
	if (!read_scale(statement, &scale))
		scale = (struct scale){ NAN, NAN };
	history = find_history(drawing, name);
	for (unsigned int i = 0; i < values->len; i++)
		if (!isnan(g_array_index(values, double, i)))
			history_add(history, g_array_index(values, double, i));
	draw_graph(element_pen(drawing, statement), box, history, scale, filled);
}

enum text_use { TEXT_NONE, TEXT_NEEDED, TEXT_OR_SOURCE };

static const struct element {
	const char *name, *form;
	void (*draw)(struct drawing *drawing, struct statement *statement);
	int numbers;
	enum text_use text;
	bool more_points;
} elements[] = {
	{ "text", "X,Y: TEXT", element_text, 2, TEXT_OR_SOURCE },
	{ "icon", "X,Y: NAME", element_icon, 2, TEXT_NEEDED },
	{ "image", "X,Y,WIDTH,HEIGHT: FILE", element_image, 4, TEXT_OR_SOURCE },
	{ "qr", "X,Y,SIDE: TEXT", element_qr, 3, TEXT_OR_SOURCE },
	{ "bar", "X,Y,WIDTH,HEIGHT: VALUE", element_bar, 4, TEXT_NEEDED },
	{ "bars", "X,Y,WIDTH,HEIGHT: VALUE...", element_bars, 4, TEXT_NEEDED },
	{ "graph", "X,Y,WIDTH,HEIGHT: VALUE...", element_graph, 4, TEXT_NEEDED },
	{ "point", "X,Y [X,Y]...", element_point, 2, TEXT_NONE, true },
	{ "line", "X,Y X,Y [X,Y]...", element_line, 4, TEXT_NONE, true },
	{ "box", "X,Y,WIDTH,HEIGHT", element_rectangle, 4, TEXT_NONE },
	{ "circle", "X,Y,RADIUS", element_circle, 3, TEXT_NONE },
};

/* Text that comes from an argument or a file cannot be mistaken for a line of the page. */
static void fetch_text(struct drawing *drawing, struct statement *statement)
{
	int argument = statement_number(statement, "arg", 1, G_MAXINT, 0);
	const char *file = statement_data(statement, "file");
	int given = g_strv_length(drawing->arguments);
	g_autofree char *text = NULL;
	g_autofree char *error = NULL;

	if (!!argument + !!file + !!statement->text > 1)
		statement_fail(statement, "give only one of arg=, file= and a text after a colon");
	else if (argument > given)
		statement_fail(statement, "there is no arg=%d: %d follow the file's name",
			       argument, given);
	else if (argument)
		text = g_utf8_make_valid(drawing->arguments[argument - 1], -1);
	else if (file && !statement->error)
		text = text_read_start(file, drawing->encoding, &error) ?: g_strdup("");
	if (error)
		statement_warn(statement, "%s", error);
	if (text)
		statement->text = g_string_new(text);
}

static bool has_form(const struct element *element, const struct statement *statement)
{
	int extra = statement->number_count - element->numbers;

	return (element->more_points ? extra >= 0 && extra % 2 == 0 : !extra) &&
	       !statement->text == (element->text == TEXT_NONE);
}

static void refuse_word(struct statement *statement)
{
	GString *names = g_string_new(NULL);

	for (size_t i = 0; i < G_N_ELEMENTS(elements); i++)
		g_string_append_printf(names, "%s, ", elements[i].name);
	statement_fail(statement, "'%s' is no command; there are %sshow and wait",
		       statement->word, names->str);
	g_string_free(names, TRUE);
}

/* A stream repeats its page, with other values and files, so a place warns once of each kind. */
static void forget_repeated_warning(struct drawing *drawing, struct statement *statement)
{
	char *key = g_strdup_printf("%s %d,%d %s", statement->word, statement->numbers[0],
				    statement->numbers[1], statement->warning_kind);

	if (g_hash_table_size(drawing->warnings) == MAX_WARNINGS)
		g_free(key);
	else if (g_hash_table_add(drawing->warnings, key))
		return;
	g_clear_pointer(&statement->warning, g_free);
}

/*
 * If the statement is wrong, its error is set, and the page may be spoilt.
 * If only its data is, what can be drawn is drawn, and its warning may be set.
 */
void element_draw(struct drawing *drawing, struct statement *statement)
{
	const struct element *element = elements;

	while (g_ascii_strcasecmp(element->name, statement->word))
		if (++element == elements + G_N_ELEMENTS(elements))
			return refuse_word(statement);
	if (element->text == TEXT_OR_SOURCE)
		fetch_text(drawing, statement);
	if (!has_form(element, statement))
		statement_fail(statement, "the form is \"%s %s\"", element->name, element->form);
	if (!statement->error)
		element->draw(drawing, statement);
	if (statement_is_sound(statement) && statement->warning)
		forget_repeated_warning(drawing, statement);
}
