// SPDX-License-Identifier: GPL-2.0-only
/* oledctl draw: pages of text, icons, shapes and charts, from a file or a pipe. */
#include <unistd.h>

#include "commands/commands.h"
#include "panel/screen.h"
#include "script/elements.h"
#include "script/reader.h"
#include "support/files.h"
#include "support/options.h"
#include "support/report.h"
#include "support/waiting.h"

#define MAX_TEXT_BYTES		65536	/* of a line and those that continue it */
#define SHORTEST_FRAME_MS	20

struct session {
	struct screen screen;
	struct reader reader;
	struct drawing drawing;
	struct statement pending;	/* which the next line may continue */
	guint64 pending_line;
	bool begun, spoilt;		/* the page */
	bool failed;			/* any page */
	int preview_ms;
	gint64 next_frame_ms;		/* or 0 */
};

static void show_frame(struct session *session, gint64 now)
{
	g_autofree struct bitmap *frame = drawing_frame(&session->drawing, now,
							&session->next_frame_ms);

	screen_show(&session->screen, frame);
	if (session->screen.output)
		session->next_frame_ms = 0;
	else if (session->next_frame_ms)
		session->next_frame_ms = MAX(session->next_frame_ms, now + SHORTEST_FRAME_MS);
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
	session->begun |= !!statement->word;
	statement_free(statement);
}

/* In a preview no time passes, so that it is the same each time. */
static void end_page(struct session *session)
{
	gint64 now = session->screen.output ? 0 : now_ms();

	if (session->spoilt) {
		drawing_drop_page(&session->drawing);
	} else {
		drawing_keep_page(&session->drawing, now);
		show_frame(session, now + session->preview_ms);
	}
	session->begun = false;
	session->spoilt = false;
}

static void continue_text(struct session *session, const char *more)
{
	GString *text = session->pending.text;

	if (!text)
		refuse(session, session->reader.number,
		       "a line that begins with a colon must follow one that has a text");
	else if (text->len > MAX_TEXT_BYTES)
		statement_fail(&session->pending, "the text has over %d bytes", MAX_TEXT_BYTES);
	else
		g_string_append_printf(text, "%s%s", text->len ? "\n" : "", more + (*more == ' '));
}

static void take_line(struct session *session, const char *line)
{
	struct statement *statement = &session->pending;
	const char *start = line + strspn(line, " \t");

	if (*start == ':')
		return continue_text(session, start + 1);
	if (!*start && !session->reader.fault)
		return;
	draw_pending(session);
	if (session->reader.fault)
		return refuse(session, session->reader.number, session->reader.fault);
	if (*start == '\f' && session->begun)
		end_page(session);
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
		if (session->next_frame_ms && !wait_for_input(reader->fd, session->next_frame_ms)) {
			show_frame(session, now_ms());
			if (!has_input(reader->fd))
				continue;
		}
		reader_fill(reader);
		while ((line = reader_take(reader))) {
			take_line(session, line);
			g_free(line);
		}
	}
	draw_pending(session);
	if (session->begun)
		end_page(session);
}

int cmd_draw(char **argv)
{
	struct session session = {};
	const char *encoding = NULL, *path;
	const struct option_spec specs[] = {
		{ "encoding", 'e', "NAME", "the character set of the lines, such as GBK or Latin-1",
		  OPTION_TEXT(&encoding) },
		{ "after", 0, "MS", "with --output, the marquees as they are after that time",
		  OPTION_NUMBER(&session.preview_ms, 0, G_MAXINT) },
		{}
	};

	options_add(specs);
	screen_add_options(&session.screen);
	argv = options_parse(argv, "[FILE [TEXT]...]", 0, G_MAXINT);
	if (session.preview_ms && !session.screen.output)
		die_usage("--after goes with --output");
	path = *argv ? *argv++ : "-";
	screen_open(&session.screen);
	reader_open(&session.reader, path, encoding);
	if (isatty(session.reader.fd))
		note("type lines such as \"text 0,0: Hello\", then \"show\"; Ctrl-D ends");
	drawing_init(&session.drawing, session.screen.region.width, session.screen.region.height,
		     argv);
	read_pages(&session);
	if (!session.failed && !session.drawing.shown)
		die("%s has nothing to draw", input_name(path));
	while (session.next_frame_ms && !session.failed) {
		wait_for_input(-1, session.next_frame_ms);
		show_frame(&session, now_ms());
	}
	drawing_free(&session.drawing);
	reader_close(&session.reader);
	return session.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
