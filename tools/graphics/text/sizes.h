/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef OLEDCTL_SIZES_H
#define OLEDCTL_SIZES_H

#define FONT_MIN_SIZE		6
#define DEFAULT_FONT_SIZE	16
#define FONT_LARGEST_REGULAR	20	/* above this, the default faces are bold */
#define FONT_LARGEST_SMALL	24	/* all larger sizes share one outline face */
#define FONT_MAX_SIZE		128

#endif
