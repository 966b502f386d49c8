// SPDX-License-Identifier: GPL-2.0-only
/* Under asm/ before 6.12. */

#if !defined(CONTROL) && !__has_include("linux/unaligned.h")
#error absent
#endif
