/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_OVERRIDE_H
#define OLEDCTL_OVERRIDE_H

#include "lib/panel/fbdev.h"

enum blanking { BLANKING_OWNERS, BLANKING_LIT, BLANKING_BLANKED };

/*
 * To repeat a value costs nothing, and a level of -1 is the owner's. On failure errno tells why.
 * The fbdev must last until overrides_release() or the end of the process.
 */
void override_blanking(struct fbdev *fb, enum blanking blanking);
bool override_brightness(struct fbdev *fb, int level);
bool override_dim(struct fbdev *fb, int level);
bool override_control(struct fbdev *fb, const char *name, const char *value);

void overrides_take_priority(struct fbdev *fb);
void overrides_reapply(struct fbdev *fb);
void overrides_release(struct fbdev *fb);
void overrides_recover(const struct panel *panel);

/* For a message, which lights the panel by other means than FBIOBLANK. These nest. */
void overrides_begin(struct fbdev *fb);
void overrides_owner_unblanked(struct fbdev *fb);
void overrides_card_has_lit(struct fbdev *fb);
bool overrides_leave_lit(struct fbdev *fb);
void overrides_commit(struct fbdev *fb);

#endif
