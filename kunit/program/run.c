// SPDX-License-Identifier: GPL-2.0-only
/* Runs the KUnit suites that a program is linked with. */

#include <kunit/test.h>

void check_that(struct kunit *test, bool holds, const char *place)
{
	if (holds)
		return;

	program_print(" failed at ");
	program_print(place);
	program_print("\n");
	program_exit(1);
}

static void run_case(const struct kunit_case *test_case)
{
	const struct kunit_table *table = test_case->table;
	struct kunit test = { };
	size_t row;

	for (row = 0; row < (table ? table->count : 1); row++) {
		program_print(test_case->name);
		if (table) {
			test.param_value = table->rows + row * table->row_size;
			program_print(" (");
			program_print(*(const char **)(test.param_value + table->name_offset));
			program_print(")");
		}
		test_case->run_case(&test);
		program_print(" ok\n");
	}
}

void run_suites(void)
{
	const struct kunit_suite *const *suite;
	const struct kunit_case *test_case;

	for (suite = __start_suites; suite < __stop_suites; suite++)
		for (test_case = (*suite)->test_cases; test_case->name; test_case++)
			run_case(test_case);
	program_exit(0);
}
