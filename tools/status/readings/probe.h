/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_PROBE_H
#define OLEDCTL_PROBE_H

#include <glib.h>
#include <stdbool.h>

#define PROBE_PATIENCE_MS 3000

/* A question to a file system, which may never answer. It is asked again and again. */
struct probe;

/* The function runs in a thread. It may edit the question, and its answer gets g_free(). */
struct probe *probe_new(void *(*look)(void *question), const void *question, size_t size,
			int every_ms);
void probe_advance(struct probe *probe);
const void *probe_answer(const struct probe *probe);
const void *probe_last_answer(const struct probe *probe);
bool probe_hangs(const struct probe *probe);
bool probe_is_pending(const struct probe *probe);
void probe_free(struct probe *probe);

#endif
