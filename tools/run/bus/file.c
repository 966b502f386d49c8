// SPDX-License-Identifier: GPL-2.0-only
/*
 * The caller's memory in an ioctl.
 *
 * CUSE does not know the structures. So a call comes several times, each time with the
 * parts of the caller's memory that we asked for the last time, end to end. Another thread of
 * the caller may change that memory in between: every round is checked from the beginning,
 * and acted on only if the sizes add up.
 */
#include "run/bus/file.h"

static void add_part(struct caller_memory *memory, uintptr_t address, size_t size)
{
	memory->parts[memory->count++] = (struct iovec){ (void *)address, size };
	memory->size += size;
}

/* Return that part of the caller's memory, or NULL if it has not come yet. */
const guint8 *call_fetch(struct ioctl_call *call, uintptr_t address, size_t size)
{
	size_t offset = call->to_read.size;

	add_part(&call->to_read, address, size);
	return call->input && call->to_read.size <= call->input_size ? call->input + offset : NULL;
}

/* The next bytes of the output go there. */
void call_will_store(struct ioctl_call *call, uintptr_t address, size_t size)
{
	add_part(&call->to_write, address, size);
}

bool call_has_all(const struct ioctl_call *call)
{
	return call->to_read.size == call->input_size && call->to_write.size == call->output_room;
}

/*
 * For an argument that points to one value or structure. Return a copy of it, or NULL if the
 * call is to be made again. With _IOC_WRITE the copy has what the caller gave, and with
 * _IOC_READ the caller gets what it holds at the end.
 */
void *call_argument(struct ioctl_call *call, size_t size, unsigned int direction)
{
	const guint8 *given = NULL;

	if (direction & _IOC_WRITE)
		given = call_fetch(call, call->argument, size);
	if (direction & _IOC_READ)
		call_will_store(call, call->argument, size);
	if (!call_has_all(call))
		return NULL;
	call->output = given ? g_memdup2(given, size) : g_malloc0(size);
	return call->output;
}
