# SPDX-License-Identifier: GPL-2.0-only
run.uses := lib
run.needs := fuse3
fuse3.version := >= 3.12
