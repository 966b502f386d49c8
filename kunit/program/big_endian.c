// SPDX-License-Identifier: GPL-2.0-only
/*
 * What run.c needs in a big-endian arm64 program with no C library, for
 * qemu-aarch64_be. tests/driver/test_big_endian.py builds it.
 */

#include <drm/drm_fourcc.h>
#include <kunit/test.h>

/* The system calls of arm64, and their flags. */
#define WRITE			64
#define EXIT			93
#define MMAP			222
#define READ_WRITE		0x03
#define PRIVATE_ANONYMOUS	0x22

static_assert(__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__);
static_assert(DRM_FORMAT_HOST_XRGB8888 == DRM_FORMAT_BGRX8888);

static long system_call(long number, long a, long b, long c, long d)
{
	register long x0 asm("x0") = a;
	register long x1 asm("x1") = b;
	register long x2 asm("x2") = c;
	register long x3 asm("x3") = d;
	register long x4 asm("x4") = -1;
	register long x5 asm("x5") = 0;
	register long x8 asm("x8") = number;

	asm volatile("svc #0" : "+r" (x0)
		     : "r" (x1), "r" (x2), "r" (x3), "r" (x4), "r" (x5), "r" (x8) : "memory");

	return x0;
}

void program_print(const char *text)
{
	system_call(WRITE, 1, (long)text, strlen(text), 0);
}

void *kunit_kzalloc(struct kunit *test, size_t size, gfp_t flags)
{
	long address = system_call(MMAP, 0, size, READ_WRITE, PRIVATE_ANONYMOUS);

	return address < 0 ? NULL : (void *)address;
}

/* The run is too short for its memory to matter. */
void kunit_kfree(struct kunit *test, const void *memory)
{
}

void program_exit(int status)
{
	system_call(EXIT, status, 0, 0, 0);
}

/* There is nothing here to format it with. */
void program_note(const char *format, ...)
{
}
