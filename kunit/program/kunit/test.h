/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * As much of <kunit/test.h> as the suites need to run as a program, in which the
 * first check that fails ends the run. All other headers are the kernel's own.
 */

#ifndef PROGRAM_KUNIT_TEST_H
#define PROGRAM_KUNIT_TEST_H

#include <linux/gfp_types.h>
#include <linux/kernel.h>
#include <linux/string.h>
#include <linux/stringify.h>

struct kunit {
	const void *param_value;
};

struct kunit_table {
	const void *rows;
	size_t count;
	size_t row_size;
	size_t name_offset;
};

struct kunit_case {
	const char *name;
	void (*run_case)(struct kunit *test);
	const struct kunit_table *table;
};

struct kunit_suite {
	const char *name;
	const struct kunit_case *test_cases;
};

/* The linker gathers what kunit_test_suite() defines between these. */
extern const struct kunit_suite *const __start_suites[], *const __stop_suites[];

void run_suites(void);
void program_print(const char *text);
__printf(1, 2) void program_note(const char *format, ...);
void program_exit(int status);
void *kunit_kzalloc(struct kunit *test, size_t size, gfp_t flags);
void kunit_kfree(struct kunit *test, const void *memory);
void check_that(struct kunit *test, bool holds, const char *place);

#define KUNIT_CASE(function)			{ #function, function }
#define KUNIT_CASE_SLOW				KUNIT_CASE
#define KUNIT_CASE_PARAM(function, table)	{ #function, function, &(table) }

#define KUNIT_ARRAY_PARAM_DESC(name, array, member)				\
	static const __auto_type name##_rows = &(array);			\
	static const struct kunit_table name##_gen_params = {			\
		name##_rows, ARRAY_SIZE(*name##_rows), sizeof(**name##_rows),	\
		offsetof(typeof(**name##_rows), member)				\
	}

#define kunit_test_suite(suite) \
	static const struct kunit_suite *suite##_entry __used __section("suites") = &(suite)

#define kunit_info(test, ...)	((void)(test), program_note(__VA_ARGS__))

#define KUNIT_EXPECT_TRUE(test, holds, ...) \
	check_that(test, holds, __FILE__ ":" __stringify(__LINE__))
#define KUNIT_EXPECT_FALSE(test, a, ...)	KUNIT_EXPECT_TRUE(test, !(a))
#define KUNIT_EXPECT_EQ(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) == (b))
#define KUNIT_EXPECT_NE(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) != (b))
#define KUNIT_EXPECT_LT(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) < (b))
#define KUNIT_EXPECT_LE(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) <= (b))
#define KUNIT_EXPECT_GT(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) > (b))
#define KUNIT_EXPECT_GE(test, a, b, ...)	KUNIT_EXPECT_TRUE(test, (a) >= (b))
#define KUNIT_EXPECT_MEMEQ(test, a, b, size, ...) KUNIT_EXPECT_FALSE(test, memcmp(a, b, size))

#define KUNIT_EXPECT_TRUE_MSG(test, holds, ...) \
	KUNIT_EXPECT_TRUE(test, (holds) || (program_note(__VA_ARGS__), false))
#define KUNIT_EXPECT_EQ_MSG(test, a, b, ...)	KUNIT_EXPECT_TRUE_MSG(test, (a) == (b), __VA_ARGS__)
#define KUNIT_EXPECT_LE_MSG(test, a, b, ...)	KUNIT_EXPECT_TRUE_MSG(test, (a) <= (b), __VA_ARGS__)

#define KUNIT_ASSERT_TRUE	KUNIT_EXPECT_TRUE
#define KUNIT_ASSERT_TRUE_MSG	KUNIT_EXPECT_TRUE_MSG
#define KUNIT_ASSERT_FALSE	KUNIT_EXPECT_FALSE
#define KUNIT_ASSERT_NOT_NULL	KUNIT_EXPECT_TRUE
#define KUNIT_ASSERT_EQ		KUNIT_EXPECT_EQ
#define KUNIT_ASSERT_EQ_MSG	KUNIT_EXPECT_EQ_MSG
#define KUNIT_ASSERT_LE		KUNIT_EXPECT_LE

#endif
