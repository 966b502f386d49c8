/* SPDX-License-Identifier: GPL-2.0-only */
/* cpu_dcache_is_aliasing() for every kernel. */

#ifndef COMPAT_CACHE_H
#define COMPAT_CACHE_H

#include <linux/cacheinfo.h>

/* Kernels before 6.9 do not tell, so name the architectures whose caches never alias. */
#if !defined(cpu_dcache_is_aliasing) && !defined(CONFIG_ARCH_HAS_CPU_CACHE_ALIASING)
#define cpu_dcache_is_aliasing() \
	(!(IS_ENABLED(CONFIG_X86) || IS_ENABLED(CONFIG_ARM64) || IS_ENABLED(CONFIG_RISCV) || \
	   IS_ENABLED(CONFIG_PPC) || IS_ENABLED(CONFIG_LOONGARCH)))
#endif

#endif
