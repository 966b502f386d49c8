// SPDX-License-Identifier: GPL-2.0-only
/* oledctl draw: pages of text, icons, shapes and charts, from a file or a pipe. */
#include <unistd.h>

#include "draw/commands.h"
#include "draw/script/elements.h"
#include "graphics/screen/screen.h"
#include "lib/files.h"
#include "lib/line_reader.h"
#include "lib/options.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define MAX_TEXT_BYTES		65536	/* of a line and those that continue it */
#define SHORTEST_FRAME_MS	20
#define PIPE_END_MS		200	/* how soon after its last line a pipe closes */
#define LONGEST_ROUND_MS	60000	/* of marquees in a GIF */

struct session {
	struct screen screen;
	struct reader reader;
	struct drawing drawing;
	struct statement pending;	/* which the next line may continue */
	guint64 pending_line;
	bool begun, spoilt;		/* the page */
	bool failed;			/* any page */
	int after_ms;
	gint64 next_frame_ms;		/* or 0 */
};

static struct bitmap *make_frame(struct session *session)
{
	gint64 now = screen_now(&session->screen) + session->after_ms;
	struct bitmap *frame = drawing_frame(&session->drawing, now, &session->next_frame_ms);

	if (session->screen.kind == SCREEN_PNG || screen_is_over(&session->screen))
		session->next_frame_ms = 0;
	else if (session->next_frame_ms)
		session->next_frame_ms = MAX(session->next_frame_ms, now + SHORTEST_FRAME_MS) -
					 session->after_ms;
	return frame;
}

static void show_frame(struct session *session)
{
	g_autofree struct bitmap *frame = make_frame(session);

	screen_show(&session->screen, frame);
}

/* Keep the marquees running until input comes on fd, which may be -1, or until the deadline. */
static void run_until(struct session *session, int fd, gint64 deadline_ms)
{
	for (;;) {
		gint64 next = MIN(session->next_frame_ms ?: NO_DEADLINE, deadline_ms);

		if (screen_wait(&session->screen, fd, next) || next == deadline_ms)
			return;
		show_frame(session);
		if (fd >= 0 && has_input(fd))
			return;
	}
}

/* A GIF repeats by itself, so it ends where the marquees are as they were. */
static void record_round(struct session *session)
{
	gint64 end = screen_now(&session->screen) + LONGEST_ROUND_MS;
	g_autofree struct bitmap *first = make_frame(session);
	bool moved = false;

	while (session->next_frame_ms < end) {
		g_autofree struct bitmap *frame = NULL;
		bool differs;

		screen_wait(&session->screen, -1, session->next_frame_ms);
		frame = make_frame(session);
		differs = memcmp(frame->pixels, first->pixels, first->width * first->height);
		if (moved && !differs)
			return;
		moved |= differs;
		screen_show(&session->screen, frame);
	}
}

static void refuse(struct session *session, guint64 line, const char *cause)
{
	note_at_line(session->reader.charset.source, line, cause);
	session->begun = true;
	session->spoilt = true;
	session->failed = true;
}

static void draw_pending(struct session *session)
{
	struct statement *statement = &session->pending;

	if (statement->word && !statement->error)
		element_draw(&session->drawing, statement);
	if (statement->error)
		refuse(session, session->pending_line, statement->error);
	else if (statement->warning)
		note_at_line(session->reader.charset.source, session->pending_line,
			     statement->warning);
	session->begun |= !!statement->word;
	statement_free(statement);
}

/* Whether the input has no more than the page that has just ended. */
static bool is_lone_page(struct session *session)
{
	struct reader *reader = &session->reader;

	if (session->drawing.shown)
		return false;
	if (!reader->ended && !reader->text->len &&
	    wait_for_input(reader->fd, now_ms() + PIPE_END_MS))
		reader_fill(reader);
	return reader->ended && !reader->text->len;
}

/* A byte that is no text must not stop a stream, but a lone page is refused as a text is. */
static void end_page(struct session *session)
{
	if (session->spoilt || (session->reader.charset.warned && is_lone_page(session))) {
		drawing_drop_page(&session->drawing);
	} else {
		screen_renew(&session->screen);
		drawing_keep_page(&session->drawing, screen_now(&session->screen));
		show_frame(session);
	}
	session->begun = false;
	session->spoilt = false;
}

/* Return false if the line is no "wait". Its number is no pixel, so it is read here. */
static bool take_wait(struct session *session, const char *line)
{
	g_autofree char *value = NULL;
	g_autofree char *cause = NULL;
	int ms;

	line += *line == '\f';
	if (g_ascii_strncasecmp(line, "wait", 4) || g_ascii_isalpha(line[4]))
		return false;
	value = g_utf8_normalize(line + 4 + (line[4] == ':'), -1, G_NORMALIZE_NFKC);
	ms = seconds_to_ms(g_strstrip(value));
	if (ms < 0) {
		cause = g_strdup_printf("wait cannot be '%.32s': it takes seconds from 0 to %d",
					value, MAX_SECONDS);
		refuse(session, session->reader.number, cause);
	}
	if (session->begun)
		end_page(session);
	if (ms > 0)
		run_until(session, -1, screen_now(&session->screen) + ms);
	return true;
}

static void continue_text(struct session *session, const char *more)
{
	GString *text = session->pending.text;

	if (!text)
		refuse(session, session->reader.number,
		       "a line that begins with a colon must follow one that has a text");
	else if (text->len > MAX_TEXT_BYTES)
		statement_warn(&session->pending, "the text is cut after %d bytes", MAX_TEXT_BYTES);
	else
		g_string_append_printf(text, "%s%s", text->len ? "\n" : "", more);
}

static void take_line(struct session *session, const char *line)
{
	struct statement *statement = &session->pending;
	const char *start = statement_skip_blanks(line);

	if (*start == ':')
		return continue_text(session, statement_after_colon(start));
	if (!*start && !session->reader.fault)
		return;
	draw_pending(session);
	if (session->reader.fault)
		return refuse(session, session->reader.number, session->reader.fault);
	if (*start == '\f' && session->begun)
		end_page(session);
	if (take_wait(session, start))
		return;
	statement_parse(statement, start);
	session->pending_line = session->reader.number;
	if (!statement->word || g_ascii_strcasecmp(statement->word, "show"))
		return;
	if (statement->number_count || statement->option_count || statement->text)
		refuse(session, session->reader.number, "show stands alone on its line");
	statement_free(statement);
	end_page(session);
}

static void read_pages(struct session *session)
{
	struct reader *reader = &session->reader;
	char *line;

	while (!reader->ended) {
		run_until(session, reader->fd, NO_DEADLINE);
		reader_fill(reader);
		while ((line = reader_take(reader))) {
			take_line(session, line);
			g_free(line);
		}
	}
	draw_pending(session);
	if (session->begun)
		end_page(session);
	session->failed |= reader->charset.warned;
}

/* What is no text gets a warning, since a player may have supplied it. */
static char **decode_arguments(char **arguments, const char *encoding)
{
	char **texts = g_new0(char *, g_strv_length(arguments) + 1);

	for (int i = 0; arguments[i]; i++) {
		g_autofree char *name = g_strdup_printf("arg=%d", i + 1);
		struct charset charset = { name, encoding, .lenient = true };

		texts[i] = charset_decode(&charset, arguments[i], strlen(arguments[i]), true);
		charset_close(&charset);
	}
	return texts;
}

/* The marquees of the last page run on. */
static void finish(struct session *session)
{
	struct screen *screen = &session->screen;

	if (screen->over_ms)
		run_until(session, -1, screen->over_ms);
	else if (session->next_frame_ms && !session->failed && screen->kind == SCREEN_GIF)
		record_round(session);
	else if (session->next_frame_ms && !session->failed)
		run_until(session, -1, NO_DEADLINE);
	screen_wait_out(screen);
}

int cmd_draw(char **argv)
{
	g_auto(GStrv) texts = NULL;
	struct session session = {};
	const char *encoding = NULL, *path;
	const struct option_spec specs[] = {
		{ "encoding", 'e', "NAME", "of lines, texts and files, such as GBK or Latin-1",
		  OPTION_TEXT(&encoding) },
		{ "after", 0, "MS", "with --output, the marquees as they are after that time",
		  OPTION_NUMBER(&session.after_ms, 0, G_MAXINT) },
		{}
	};

	options_add(specs);
	screen_add_message_option(&session.screen);
	screen_add_options(&session.screen);
	argv = options_parse(argv, "[FILE [-- TEXT...]]", 0, G_MAXINT);
	if (session.after_ms && !session.screen.output)
		die_usage("--after goes with --output");
	path = *argv ? *argv++ : "-";
	session.screen.paced = true;
	screen_open(&session.screen);
	reader_open(&session.reader, path, encoding);
	if (isatty(session.reader.fd))
		note("type lines such as \"text 0,0: Hello\", then \"show\"; Ctrl-D ends");
	texts = decode_arguments(argv, encoding);
	drawing_init(&session.drawing, session.screen.region.width, session.screen.region.height,
		     texts);
	session.drawing.encoding = encoding;
	read_pages(&session);
	if (!session.failed && !session.drawing.shown)
		die("%s has nothing to draw", input_name(path));
	finish(&session);
	drawing_free(&session.drawing);
	reader_close(&session.reader);
	return session.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
