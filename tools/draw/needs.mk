# SPDX-License-Identifier: GPL-2.0-only
draw.uses := graphics lib
