#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: detect.sh RESULT PROBE COMPILER [FLAG...]
#
# Compiles PROBE, a file <name>.c. RESULT then defines HAVE_<NAME>, or is empty if
# the compiler found an error in the source. Stable and vendor kernels backport, so
# a version number would not do. Kbuild.include runs this once for each probe.
#
# A probe that fails is compiled again with CONTROL defined, which leaves out its
# question. If that fails too, as when a header has moved, the probe has told nothing,
# and the build stops rather than take a new kernel for an old one.
#
# Warnings are off, so a probe must fail with an error: a function that may be
# undeclared is named, not called.
set -eu

result=$1
probe=$2
shift 2
name=$(basename "$probe" .c)
export LC_ALL=C

compile() {
	status=0
	messages=$("$@" -w -fsyntax-only -fdiagnostics-color=never -DMODULE \
		-DKBUILD_MODNAME='"probe"' -DKBUILD_BASENAME='"probe"' "$probe" 2>&1) || status=$?
}

# The exit status does not tell: gcc also gives 1 when the kernel kills its cc1
# for want of memory. An error in the source has a line, and the only fatal one
# that says anything about the kernel is a header that does not exist.
found_error_in_source() {
	[ "$status" = 1 ] && printf '%s\n' "$messages" | grep -Eq \
		':[0-9]+: (error: |fatal error: .*(No such file or directory|file not found)$)'
}

advice() {
	if found_error_in_source; then
		echo "What the probe takes for granted is not there. Either the kernel's headers" \
			"are damaged, or compat/ must learn of a change in them."
	elif [ "$status" = 126 ] || [ "$status" = 127 ]; then
		echo "The compiler could not be started. Install the one that built this kernel," \
			"or name another with CC."
	else
		echo "If it was killed or ran out of memory, build with fewer jobs (make -j1)."
	fi
}

mkdir -p "$(dirname "$result")"
rm -f "$result"

compile "$@"
if [ "$status" = 0 ]; then
	echo "#define HAVE_$(echo "$name" | tr '[:lower:]' '[:upper:]')" >"$result"
	exit
fi

if found_error_in_source; then
	compile "$@" -DCONTROL
	if [ "$status" = 0 ]; then
		: >"$result"
		exit
	fi
fi

{
	[ -z "$messages" ] || printf '%s\n' "$messages"
	echo "Cannot tell what this kernel has: the compiler failed on $probe" \
		"with exit status $status."
	advice
} >&2
exit 1
