/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_RUN_FRAMES_H
#define OLEDCTL_RUN_FRAMES_H

#include "run/chip/chip.h"

/* What a transfer tells of the program's frames. Both can hold at once. */
enum {
	FRAME_ENDED_BEFORE = 1,
	FRAME_ENDED = 2,
};

struct transfer_facts {
	int clocks;		/* that it would have taken on a bus */
	bool changed_look;
};

struct frames {
	bool any_repeat_ends;	/* however little has been drawn */

	/* What has come since the last picture was taken. */
	bool pending, has_data, is_whole;
	gint64 first_us, last_us;
	int clocks;
	union ram_marks written;

	/* What has come since the first byte of the glass was written. */
	bool sweeping, sweep_is_even;
	int sweep_piece;
	union ram_marks swept;

	/* What the program has done so far. */
	int usual_piece;	/* the bytes a transfer of its last whole frame */
	int wholes_in_a_row;
	bool looping;		/* it has repeated itself, and not paused since */
	bool misled;		/* it has stopped in what seemed to be half a frame */

	bool unfinished;	/* more of this frame is expected */
};

int frames_note(struct frames *frames, const struct chip *chip, struct transfer_facts transfer);
gint64 frames_due(const struct frames *frames);
void frames_taken(struct frames *frames);

#endif
