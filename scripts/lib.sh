# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# What the scripts in this folder share.

set -euo pipefail

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/ssd1306-drm
PATH=$PATH:/usr/sbin:/sbin
export top cache

say() {
	printf '==> %s\n' "$*" >&2
}

die() {
	printf '%s: %s\n' "${0##*/}" "$*" >&2
	exit 1
}

# lock FOLDER: make it, and keep other scripts out until this one ends.
lock() {
	mkdir -p "$1"
	exec 9>"$1.lock"
	flock -n 9 && return
	say "Waiting for another process that works on $1"
	flock 9
}

# triplet ARCH: the GNU name of a Debian architecture.
triplet() {
	case $1 in
	arm64) echo aarch64-linux-gnu ;;
	amd64) echo x86_64-linux-gnu ;;
	armhf) echo arm-linux-gnueabihf ;;
	*) die "unknown architecture '$1': use arm64, amd64 or armhf" ;;
	esac
}

# run_with_libraries ROOT: the start of a command that runs one of that root's
# programs on this host.
run_with_libraries() {
	local own

	own=$(triplet "$(dpkg --print-architecture)")
	printf '"%s" --library-path "%s"' "$(find "$1"/{usr/,}lib/"$own" -maxdepth 1 \
		-name 'ld-linux*' -print -quit 2>/dev/null)" "$1/usr/lib/$own:$1/lib/$own"
}

# with_progress LOG COMMAND...: log its output, and show that it is alive.
with_progress() {
	local log=$1 start=$SECONDS next=15 job
	shift
	"$@" >"$log" 2>&1 &
	job=$!
	# A background job ignores Ctrl-C.
	trap 'pkill -P "$job"; kill "$job"; exit 130' INT TERM
	while kill -0 "$job" 2>/dev/null; do
		sleep 0.2
		((SECONDS - start >= next)) || continue
		printf '    %4d s  %.66s\n' "$next" "$(tail -n 1 "$log")" >&2
		next=$((next + 15))
	done
	trap - INT TERM
	wait "$job" && return
	tail -n 30 "$log" >&2
	die "$1 failed; all of its output is in $log"
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		command -v sudo >/dev/null || die "this needs root or sudo: $*"
		sudo "$@"
	fi
}

# apt_get ARGUMENT...: bring the package lists up to date, and install something.
apt_get() {
	as_root apt-get -q update ||
		say "Not every package list could be read; going on with the others"
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -q -y \
		-o DPkg::Lock::Timeout=600 --no-install-recommends "$@"
}

# os_release FIELD
os_release() {
	sed -n "s/^$1=//p" "${OS_RELEASE:-/etc/os-release}" 2>/dev/null | tr -d "\"'" || true
}

# The release of Debian that the host is or is built on, if it says so.
debian_suite() {
	{ os_release DEBIAN_CODENAME; os_release VERSION_CODENAME; } | sed -n 1p
}
