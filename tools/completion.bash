# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Commands and options are read from --help. Where nothing is offered, Bash offers files.

_lc758xx_words() {
	local help root='' i

	if ((COMP_CWORD == 1)); then
		"$1" --help | sed -n 's/^  \([a-z]*\).*/\1/p'
		printf '%s\n' --help --version
	# Bash parts --option=value into three words.
	elif [[ $3 == = || ${COMP_WORDS[COMP_CWORD]} == = ]] ||
		! help=$("$1" "${COMP_WORDS[1]}" --help); then
		return
	elif [[ $2 == -* ]]; then
		grep -e '^  --' <<<"$help" | grep -oe '--[a-z-]*'
		printf '%s\n' --help --version
	elif [[ $help == *DISPLAY* && $help != *"  $3 "[[:upper:]]* ]]; then
		for ((i = 2; i < COMP_CWORD; i++)); do
			if [[ ${COMP_WORDS[i - 1]} == --root || ${COMP_WORDS[*]:i-2:2} == '--root =' ]]; then
				root=${COMP_WORDS[i]}
			fi
		done
		command ls --quoting-style=literal "$root/sys/class/lc758xx"
	fi
}

_lc758xx() {
	local word

	COMPREPLY=()
	while read -r word; do
		printf -v word %q "$word"
		[[ $word != "$2"* ]] || COMPREPLY+=("$word")
	done < <(_lc758xx_words "$@" 2>/dev/null)
}

complete -o default -F _lc758xx lc758xx
