# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Completion for oledctl. The words come from the program, so they stay in step with it.

_oledctl_words() {
	local program=$1 previous=$2 current=$3 command=("${COMP_WORDS[1]}")

	if ((COMP_CWORD == 1)); then
		"$program" --help | awk '/^  [a-z]/ { print $1 }'
		return
	fi
	if [[ ${command[0]} == export ]]; then
		((COMP_CWORD == 2)) && echo glyphs image && return
		command+=("${COMP_WORDS[2]}")
	fi
	case $current,$previous,${command[0]} in
	-*)
		"$program" "${command[@]}" --help | sed -n 's/^  .... *\(--[a-z-]*\).*/\1/p' ;;
	*,--panel,* | *,-p,*)
		"$program" list | awk 'NR > 1 { print $1 }' ;;
	*,--size,* | *,-s,*)
		echo 8 12 16 24 ;;
	*,--encoding,* | *,-e,*)
		echo UTF-8 UTF-16 GBK GB18030 Big5 Shift_JIS Latin-1 ;;
	*,--board,overlay)
		"$program" overlay --list-boards | awk '{ print $1 }' ;;
	*,--property,overlay)
		"$program" overlay --list-properties | sed 's/=N$/=/' ;;
	*,-*,*)
		"$program" "${command[@]}" --help |
			sed -n "s/.* $previous\(, --[a-z-]*\)\{0,1\} \([^ ]*|[^ ]*\).*/\2/p" | tr '|' ' ' ;;
	*,console)
		echo on off auto ;;
	*,desktop)
		echo on off ;;
	*,overlay)
		"$program" overlay --list | awk '{ print $1 }' ;;
	*,get | *,set)
		"$program" get | awk '{ print $1 }' ;;
	esac
}

_oledctl() {
	mapfile -t COMPREPLY < <(compgen -W "$(_oledctl_words "$1" "$3" "$2" 2>/dev/null)" -- "$2")
}

complete -o default -F _oledctl oledctl
