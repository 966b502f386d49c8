// SPDX-License-Identifier: GPL-2.0-only
/* A terminal's arrows, Enter and Esc, for a menu's preview. */
#include <termios.h>
#include <unistd.h>

#include "draw/menu/terminal_keys.h"
#include "lib/cleanup.h"
#include "lib/report.h"
#include "lib/waiting.h"

#define ESCAPE		0x1b
#define SEQUENCE_MS	100	/* an escape with nothing after it for so long is the key Esc */

static struct termios usual, raw;
static int terminal;

static void restore_modes(void)
{
	tcsetattr(terminal, TCSANOW, &usual);
}

/* Also after Ctrl-Z, since the shell has then set its own. */
static void set_raw_modes(int signal G_GNUC_UNUSED)
{
	tcsetattr(terminal, TCSANOW, &raw);
}

void terminal_keys_begin(int fd)
{
	terminal = fd;
	if (tcgetattr(terminal, &usual))
		die_errno("read the keys of", "the terminal");
	raw = usual;
	raw.c_lflag &= ~(ICANON | ECHO);
	raw.c_cc[VMIN] = 1;
	raw.c_cc[VTIME] = 0;
	cleanup_add(restore_modes);
	catch_if_unclaimed(SIGCONT, set_raw_modes);
	set_raw_modes(0);
}

/* Return 0 if none comes. */
static char read_byte(void)
{
	char byte;

	if (!wait_for_input(terminal, now_ms() + SEQUENCE_MS))
		return 0;
	if (read(terminal, &byte, 1) != 1)
		die("the terminal has gone");
	return byte;
}

/* Call it when the terminal has input. */
enum action terminal_keys_read(void)
{
	static const enum action arrows[] = { ACTION_UP, ACTION_DOWN, ACTION_CHOOSE, ACTION_BACK };
	char byte = read_byte();

	if (byte == '\n' || byte == '\r')
		return ACTION_CHOOSE;
	if (byte != ESCAPE)
		return ACTION_NONE;
	byte = read_byte();
	if (!byte || byte == ESCAPE)
		return ACTION_BACK;
	if (byte != '[' && byte != 'O')
		return ACTION_NONE;
	do
		byte = read_byte();
	while (g_ascii_isdigit(byte) || byte == ';');
	return byte >= 'A' && byte <= 'D' ? arrows[byte - 'A'] : ACTION_NONE;
}
