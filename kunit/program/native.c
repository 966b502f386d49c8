// SPDX-License-Identifier: GPL-2.0-only
/*
 * What run.c and the code under test need in a program for the host. This file alone
 * is compiled against the C library's headers. tests/driver/test_faults.py builds it.
 */

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void run_suites(void);

int main(void)
{
	setbuf(stdout, NULL);
	run_suites();
}

void program_print(const char *text)
{
	fputs(text, stdout);
}

void program_note(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	program_print(": ");
	vprintf(format, arguments);
	va_end(arguments);
}

void program_exit(int status)
{
	exit(status);
}

void *kunit_kzalloc(void *test, size_t size, unsigned int flags)
{
	return calloc(1, size);
}

/* No panel here has a firmware node. */
bool fwnode_property_present(const void *node, const char *name)
{
	return false;
}

int fwnode_property_match_string(const void *node, const char *name, const char *string)
{
	return -1;
}

void *memchr_inv(const void *memory, int value, size_t size)
{
	const unsigned char *byte = memory;

	/* The model asks this of every line after every command. */
	if (!size || (*byte == value && !memcmp(byte, byte + 1, size - 1)))
		return NULL;
	while (*byte == value)
		byte++;

	return (void *)byte;
}

/* The linker puts these two in place of kernel functions. */
int program_yield(void)
{
	return 0;
}

void program_unreachable(void)
{
	abort();
}
