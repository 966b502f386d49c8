// SPDX-License-Identifier: GPL-2.0-only
/* Under asm/ before 6.12. */

#include <linux/unaligned.h>
