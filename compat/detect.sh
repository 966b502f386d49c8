#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: detect.sh HEADER COMPILER [FLAG...]
#
# Writes HEADER, which defines HAVE_<NAME> for each probes/<name>.c that compiles.
# Stable and vendor kernels backport, so a version number would not do.
set -eu

header=$1
shift
probes=$(dirname "$0")/probes
set -- "$@" -w -fsyntax-only -DMODULE -DKBUILD_MODNAME='"probe"' -DKBUILD_BASENAME='"probe"'

# Warnings are off, so a probe must fail with an error: a function that may be
# undeclared is named, not called.

# If nothing can be compiled, say why, rather than find the oldest of kernels.
echo '#include <linux/device.h>' | "$@" -x c -

for probe in "$probes"/*.c; do
	if "$@" "$probe" 2>/dev/null; then
		echo "#define HAVE_$(basename "$probe" .c | tr '[:lower:]' '[:upper:]')"
	fi &
done | sort >"$header.new"
mv "$header.new" "$header"
