/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_C_TOKENS_H
#define OLEDCTL_C_TOKENS_H

#include <glib.h>
#include <stdbool.h>

enum c_token { C_END, C_WORD, C_NUMBER, C_COMMENT, C_DEFINE, C_OTHER };

/* Set the first two members, and zero the rest. */
struct c_tokens {
	const char *at;
	int line;

	enum c_token kind;
	const char *start;	/* for C_DEFINE, that of the macro's name */
	size_t length;
	guint32 number;		/* also the value of C_DEFINE */
	bool binary;

	bool in_directive;
	int depth;		/* of conditionals */
	int dead_depth;		/* of the "#if 0" that is being passed over, or 0 */
	guint64 taken;		/* a bit for each depth that is an "#if 1" */
};

enum c_token c_tokens_next(struct c_tokens *tokens);

#endif
