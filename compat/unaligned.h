/* SPDX-License-Identifier: GPL-2.0-only */
/* <linux/unaligned.h> for every kernel. */

#ifndef COMPAT_UNALIGNED_H
#define COMPAT_UNALIGNED_H

#include "detected.h"

#ifdef HAVE_LINUX_UNALIGNED_H
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#endif
