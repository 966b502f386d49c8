// SPDX-License-Identifier: GPL-2.0-only
/*
 * A live picture of the glass at the bottom of the terminal. Whatever else is printed or
 * typed scrolls above it. The scrolling region is the only thing that is changed, and when
 * the view closes its last picture is printed like any other output.
 *
 * Signal handlers repaint and close the view. So painting allocates nothing, and signals
 * are blocked while the program itself is in here.
 */
#include <errno.h>
#include <langinfo.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/cleanup.h"
#include "lib/terminal/cells.h"
#include "lib/terminal/terminal_view.h"
#include "lib/waiting.h"

#define SAVE_CURSOR	"\0337"
#define RESTORE_CURSOR	"\0338"
#define WHOLE_REGION	"\033[r"
#define ERASE_BELOW	"\033[J"
#define ERASE_RIGHT	"\033[K"
#define WHITE_ON_BLACK	"\033[0;97;40m"
#define PLAIN		"\033[m"

/* Another program may have erased the view, so this often all of it is sent. */
#define REPAINT_MS	2000

static struct {
	int fd, spare_rows;
	pid_t owner;	/* a forked child leaves it alone */
	bool open, live, coloured;
	enum repertoire repertoire;
	struct winsize assumed_size;	/* of what does not tell its own */
	struct bitmap *glass;
	char *caption;

	bool pinned;
	struct winsize size;
	struct cells cells;
	gint64 repainted_ms;

	char unsent[16384];
	size_t unsent_size;
} view;

static void flush(void)
{
	struct pollfd output = { .fd = view.fd, .events = POLLOUT };

	for (size_t done = 0; done < view.unsent_size;) {
		ssize_t sent = write(view.fd, view.unsent + done, view.unsent_size - done);

		if (sent >= 0)
			done += sent;
		else if (errno == EAGAIN)
			poll(&output, 1, -1);
		else if (errno != EINTR)
			break;
	}
	view.unsent_size = 0;
}

static void put(const char *text)
{
	size_t size = strlen(text);

	if (view.unsent_size + size > sizeof(view.unsent))
		flush();
	memcpy(view.unsent + view.unsent_size, text, size);
	view.unsent_size += size;
}

static void put_code(const char *start, int number, const char *end)
{
	char digits[12] = "", *first = digits + sizeof(digits) - 1;

	for (; number; number /= 10)
		*--first = '0' + number % 10;
	put(start);
	put(first);
	put(end);
}

static void put_line(const char *line)
{
	put(view.coloured ? WHITE_ON_BLACK : "");
	put(line);
	put(view.coloured ? PLAIN : "");
}

static void measure(void)
{
	if (ioctl(view.fd, TIOCGWINSZ, &view.size) || !view.size.ws_col || !view.size.ws_row)
		view.size = view.assumed_size;
	view.cells = cells_fit(view.glass, view.repertoire, view.size.ws_col,
			       view.size.ws_row - 2);
	/* Only blocks make way for the rows that are wanted; the picture does not shrink. */
	if (view.repertoire == WITH_BRAILLE && view.cells.repertoire == WITH_BLOCKS &&
	    terminal_view_free_rows() < view.spare_rows)
		view.cells = cells_fit(view.glass, view.repertoire, view.cells.columns - 1,
				       view.cells.rows);
}

/* How many rows are left above the view. */
int terminal_view_free_rows(void)
{
	return MAX(view.size.ws_row - view.cells.rows, 1);
}

static void print_plainly(void)
{
	char line[CELLS_LINE_SIZE];

	for (int row = 0; row < view.cells.rows; row++) {
		cells_line(&view.cells, view.glass, view.caption, row, line);
		put_line(line);
		put(view.live ? "\r\n" : "\n");
	}
}

/* Send the lines that differ from those of the picture before, or all if that is NULL. */
static void paint(const struct bitmap *before)
{
	char line[CELLS_LINE_SIZE], old[CELLS_LINE_SIZE] = "";

	put(SAVE_CURSOR);
	for (int row = 0; row < view.cells.rows; row++) {
		cells_line(&view.cells, view.glass, view.caption, row, line);
		if (before)
			cells_line(&view.cells, before, view.caption, row, old);
		if (!strcmp(line, old))
			continue;
		put_code("\033[", terminal_view_free_rows() + 1 + row, ";1H");
		put(ERASE_RIGHT);
		put_line(line);
	}
	put(RESTORE_CURSOR);
	if (!before)
		view.repainted_ms = now_ms();
}

/* Going down and up again scrolls the text just far enough to make room. */
static void pin(void)
{
	measure();
	for (int row = 0; row < view.cells.rows; row++)
		put("\033D");
	put_code("\033[", view.cells.rows, "A" SAVE_CURSOR);
	put_code("\033[1;", terminal_view_free_rows(), "r" RESTORE_CURSOR);
	view.pinned = true;
	paint(NULL);
}

static void unpin(void)
{
	/* Some terminals want the rows named; others have more than they told us. */
	put_code(SAVE_CURSOR "\033[1;", view.size.ws_row, "r");
	put(WHOLE_REGION RESTORE_CURSOR ERASE_BELOW);
	view.pinned = false;
}

static void leave_last_picture(void)
{
	if (view.pinned) {
		unpin();
		/* A line's worth of spaces wraps only if the line was begun, as by a ^C. */
		for (int column = 0; column < view.size.ws_col; column++)
			put(" ");
		put("\r");
		print_plainly();
		flush();
	}
	view.open = false;
}

static void stop_for_now(void)
{
	struct sigaction ours, usual = { .sa_handler = SIG_DFL };
	sigset_t stop;

	sigemptyset(&stop);
	sigaddset(&stop, SIGTSTP);
	sigaction(SIGTSTP, &usual, &ours);
	raise(SIGTSTP);
	sigprocmask(SIG_UNBLOCK, &stop, NULL);
	sigaction(SIGTSTP, &ours, NULL);
}

/* For a change of the terminal's size, and for Ctrl-Z. */
static void pin_anew(int signal)
{
	bool was_pinned = view.pinned && getpid() == view.owner;
	int error = errno;

	if (was_pinned) {
		measure();
		unpin();
	}
	flush();
	if (signal == SIGTSTP)
		stop_for_now();
	if (was_pinned)
		pin();
	flush();
	errno = error;
}

/* An ssh login often names a locale that is not installed, and its terminal has UTF-8. */
static enum repertoire find_repertoire(void)
{
	const char *charset = nl_langinfo(CODESET);

	if (strcmp(charset, "UTF-8") && !strstr(charset, "ASCII") && !strstr(charset, "ANSI"))
		return ASCII_ONLY;
	/* The fonts of the Linux console have no braille. */
	return view.live && !g_strcmp0(g_getenv("TERM"), "linux") ? WITH_BLOCKS : WITH_BRAILLE;
}

static int size_from(const char *variable, int usual)
{
	int size = atoi(g_getenv(variable) ?: "");

	return size > 0 && size <= G_MAXUINT16 ? size : usual;
}

/*
 * Nothing is written before the first picture. The view takes its smaller form if the larger
 * would not leave @spare_rows. What is no terminal gets each picture in turn, with no codes.
 */
void terminal_view_open(int fd, int spare_rows)
{
	view.fd = fd;
	view.spare_rows = spare_rows;
	view.owner = getpid();
	view.open = true;
	view.live = isatty(fd) && g_strcmp0(g_getenv("TERM"), "dumb");
	view.coloured = view.live && !*(g_getenv("NO_COLOR") ?: "");
	view.repertoire = find_repertoire();
	view.assumed_size = (struct winsize){ size_from("LINES", 24), size_from("COLUMNS", 80) };
	if (!view.live)
		return;
	cleanup_add(leave_last_picture);
	catch_if_unclaimed(SIGWINCH, pin_anew);
	catch_if_unclaimed(SIGTSTP, pin_anew);
}

static bool has_pixels(const struct bitmap *glass)
{
	return !memcmp(view.glass->pixels, glass->pixels, glass->width * glass->height);
}

/* The caption may be NULL. A picture that has not changed costs nothing. */
void terminal_view_show(const struct bitmap *glass, const char *caption)
{
	g_autofree char *words = caption ? g_strdup_printf(" %s ", caption) : g_strdup("");
	g_autofree struct bitmap *before = NULL;
	bool same_frame = view.glass && view.glass->width == glass->width &&
			  view.glass->height == glass->height;
	bool same_caption = !g_strcmp0(words, view.caption);
	sigset_t mask;

	if (!view.open || (same_frame && same_caption && has_pixels(glass)))
		return;
	fflush(stdout);
	if (view.live)
		block_signals(&mask);
	before = view.glass;
	view.glass = bitmap_copy(glass);
	g_free(view.caption);
	view.caption = g_utf8_make_valid(words, -1);
	if (view.pinned && !same_frame)
		unpin();
	if (!view.live) {
		measure();
		print_plainly();
	} else if (!view.pinned) {
		pin();
	} else {
		paint(same_caption && now_ms() < view.repainted_ms + REPAINT_MS ? before : NULL);
	}
	flush();
	if (view.live)
		restore_signals(&mask);
}

/* For a caller that has passed on output which may have erased the view or its region. */
void terminal_view_repaint(void)
{
	sigset_t mask;

	block_signals(&mask);
	if (view.pinned) {
		put_code(SAVE_CURSOR "\033[1;", terminal_view_free_rows(), "r" RESTORE_CURSOR);
		paint(NULL);
		flush();
	}
	restore_signals(&mask);
}

void terminal_view_close(void)
{
	sigset_t mask;

	block_signals(&mask);
	leave_last_picture();
	g_clear_pointer(&view.glass, g_free);
	g_clear_pointer(&view.caption, g_free);
	restore_signals(&mask);
}
