/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_CAROUSEL_H
#define OLEDCTL_CAROUSEL_H

#include "status/screen/warnings.h"

#define WARNING_SECONDS 5

/* What there is to show now. */
struct scene {
	const struct settings *settings;
	const struct readings *readings;
	bool night;		/* the night's pages stand in for the day's */
	bool asleep;		/* nothing shows */
	bool quiet;		/* warnings are only a mark */
	bool marked;		/* the pages bear that mark */
	int only_screen;	/* from 1, or 0 for each in turn */
};

/* Which screen's turn it is. Zero it to begin. */
struct carousel {
	unsigned int page;
	int part;		/* which of the page's screens */
	GArray *warnings;	/* struct warning */
	unsigned int warning;	/* the one that shows, from 1, or 0 while a page does */
	gint64 turned_ms;
};

int scene_draw_numbered(const struct scene *scene, int number, struct bitmap *bitmap, int *seconds);
void carousel_take_warnings(struct carousel *carousel, GArray *warnings);
bool carousel_has_new_warning(const struct carousel *carousel);
bool carousel_acknowledge(struct carousel *carousel);
void carousel_step(struct carousel *carousel, const struct scene *scene, int direction,
		   bool to_warnings, struct bitmap *scratch);
void carousel_draw(struct carousel *carousel, struct scene *scene, struct bitmap *bitmap);
void carousel_restart(struct carousel *carousel);
void carousel_free(struct carousel *carousel);

#endif
