/* SPDX-License-Identifier: GPL-2.0-only */
/* <kunit/test.h> as the newest kernel has it. */

#ifndef COMPAT_KUNIT_H
#define COMPAT_KUNIT_H

#include <kunit/test.h>

#ifndef KUNIT_ARRAY_PARAM_DESC
#define KUNIT_ARRAY_PARAM_DESC(name, array, ...) KUNIT_ARRAY_PARAM(name, array, NULL)
#endif

#ifndef KUNIT_EXPECT_MEMEQ
#define KUNIT_EXPECT_MEMEQ(test, a, b, size) KUNIT_EXPECT_EQ(test, memcmp(a, b, size), 0)
#endif

#endif
