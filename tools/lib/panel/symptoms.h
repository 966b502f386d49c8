/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SYMPTOMS_H
#define OLEDCTL_SYMPTOMS_H

/* A wrong picture, as the test card of oledctl pattern shows it. */
struct symptom {
	const char *sight;
	const char *cause;
	const char *cure;
	const char *module;	/* the first to try, by its name in modules[]; or NULL */
};

/* It ends with an empty row. */
extern const struct symptom symptoms[];

#endif
