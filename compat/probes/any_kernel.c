// SPDX-License-Identifier: GPL-2.0-only
/* If even this fails, detect.sh says why, rather than find the oldest of kernels. */

#include <linux/device.h>
