// SPDX-License-Identifier: GPL-2.0-only
/*
 * Where a program's frames end, which no program says. A frame is over when
 *
 * - every byte of the glass has been written;
 * - the program writes a byte for the second time; or
 * - it pauses.
 *
 * A pause does not count while the program seems to be sending one frame in equal pieces,
 * since any program can be held up. If it then never sends the rest, it is one that draws
 * a little at a time, and its pauses count until it sends whole frames again.
 */
#include "run/chip/frames.h"
#include "run/chip/glass.h"
#include "run/chip/motion.h"

#define PAUSE_US	8000
/* Drawing that goes on for this long is shown at its next short pause, or at the deadline. */
#define LONG_US		12000
#define SHORT_PAUSE_US	1000
#define DEADLINE_US	100000
#define STALL_US	500000

/*
 * One scan of the glass, in clocks of 100 kHz. Less drawing than this is no frame, unless it
 * comes in a loop. So a sprite that is erased and drawn again does not flicker, and a program
 * that sets pixel after pixel runs no slower than it did on the bus.
 */
#define SCAN_CLOCKS	930
/* A loop of commands alone is paced too. No program's set-up is this long. */
#define COMMAND_CLOCKS	(4 * SCAN_CLOCKS)
/* No library cuts frames smaller, and glyphs are mostly smaller. */
#define SMALLEST_PIECE	16
#define HABIT_FRAMES	2

/* Return whether any of the marks was there already. */
static bool add_marks(union ram_marks *to, const union ram_marks *marks)
{
	guint64 common = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(marks->words); i++) {
		common |= to->words[i] & marks->words[i];
		to->words[i] |= marks->words[i];
	}
	return common;
}

static bool has_first_byte(const union ram_marks *marks, const struct ram_area *area)
{
	return marks->pages[area->first_column] >> area->first_page & 1;
}

/* The last column mostly comes last, so this seldom looks at more. */
static bool covers(const union ram_marks *marks, const struct ram_area *area)
{
	guint16 pages = ((1 << area->pages) - 1) << area->first_page;

	for (int i = area->columns - 1; i >= 0; i--)
		if ((marks->pages[area->first_column + i] & pages) != pages)
			return false;
	return true;
}

static void follow_sweep(struct frames *frames, const struct chip *chip,
			 const struct ram_area *glass)
{
	const struct burst *burst = &chip->registers.pointer.burst;
	int piece = chip->data_bytes;
	bool ends_row = burst->length > piece &&
			burst->start + burst->length >= glass->first_column + glass->columns;

	if (has_first_byte(&chip->touched, glass)) {
		if (frames->sweeping)
			frames->wholes_in_a_row = 0;
		frames->sweeping = true;
		frames->sweep_is_even = piece == (frames->usual_piece ?: piece);
		frames->sweep_piece = piece;
		frames->swept = (union ram_marks){};
	}
	if (!frames->sweeping)
		return;
	if (piece != frames->sweep_piece && !ends_row)
		frames->sweep_is_even = false;
	add_marks(&frames->swept, &chip->touched);
	if (!covers(&frames->swept, glass))
		return;

	frames->sweeping = false;
	frames->is_whole = true;
	frames->first_us = chip->now_us;
	frames->usual_piece = frames->sweep_piece;
	frames->wholes_in_a_row = MIN(frames->wholes_in_a_row + 1, HABIT_FRAMES);
	if (frames->wholes_in_a_row == HABIT_FRAMES)
		frames->misled = false;
}

static bool expects_more(const struct frames *frames, const struct chip *chip)
{
	const struct burst *burst = &chip->registers.pointer.burst;
	bool within_window = pointer_is_within_window(&chip->registers.pointer);
	int piece = chip->data_bytes;

	if (frames->misled || frames->is_whole)
		return false;
	if (within_window && piece >= SMALLEST_PIECE && piece == (frames->usual_piece ?: piece))
		return true;
	/* Some send a frame as many windows, but none of those is larger than a page. */
	if (burst->in_window && !within_window && burst->length > MAX_SIDE)
		return false;
	return frames->sweeping && frames->sweep_is_even &&
	       (frames->sweep_piece >= SMALLEST_PIECE || frames->wholes_in_a_row == HABIT_FRAMES);
}

static void begin_frame(struct frames *frames)
{
	frames->pending = false;
	frames->has_data = false;
	frames->is_whole = false;
	frames->unfinished = false;
	frames->clocks = 0;
	frames->written = (union ram_marks){};
}

/* @chip has just taken the transfer. The caller shows each frame that is said to have ended. */
int frames_note(struct frames *frames, const struct chip *chip, struct transfer_facts transfer)
{
	int ended = 0;

	if (add_marks(&frames->written, &chip->touched)) {
		if (frames->any_repeat_ends || frames->clocks >= SCAN_CLOCKS ||
		    (frames->looping && chip->data_bytes > 1)) {
			ended = FRAME_ENDED_BEFORE;
			frames->looping = true;
			begin_frame(frames);
		}
		frames->written = chip->touched;
	}
	frames->clocks = MIN(frames->clocks + transfer.clocks, COMMAND_CLOCKS);

	if (chip->data_bytes || transfer.changed_look) {
		if (!frames->pending)
			frames->first_us = chip->now_us;
		frames->pending = true;
		frames->last_us = chip->now_us;
	}
	if (chip->data_bytes) {
		struct ram_area glass = glass_area(chip);

		frames->has_data = true;
		follow_sweep(frames, chip, &glass);
		frames->unfinished = expects_more(frames, chip);
		/* A whole frame is bound to cover what was drawn before it. */
		if (frames->unfinished && has_first_byte(&chip->touched, &glass))
			frames->written = chip->touched;
	}

	/* A program that switches the display off to draw is about to switch it on. */
	if ((frames->is_whole && chip->registers.look.on) ||
	    (!frames->has_data && frames->clocks == COMMAND_CLOCKS)) {
		ended |= FRAME_ENDED;
		begin_frame(frames);
	}
	return ended;
}

/* Return when the picture is to be taken if nothing more comes. */
gint64 frames_due(const struct frames *frames)
{
	gint64 due;

	if (!frames->pending)
		return NEVER;
	if (frames->unfinished)
		return frames->last_us + STALL_US;
	due = MAX(frames->first_us + LONG_US, frames->last_us + SHORT_PAUSE_US);
	return MIN(MIN(due, frames->last_us + PAUSE_US), frames->first_us + DEADLINE_US);
}

void frames_taken(struct frames *frames)
{
	if (frames->unfinished) {
		frames->misled = true;
		frames->wholes_in_a_row = 0;
	}
	frames->looping = false;
	begin_frame(frames);
}
