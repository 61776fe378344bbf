# Bash completion for episc. The flags and their choices come from --help.
# shellcheck shell=bash
_episc() {
    local commands='summarize check watch templates show test mine discover events simulate'
    local word=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local command=compile choices help
    if [[ $word == = ]]; then
        word=
    elif [[ $flag == = ]]; then
        flag=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    [[ " $commands " == *" ${COMP_WORDS[1]} "* ]] && command=${COMP_WORDS[1]}
    help=$("${COMP_WORDS[0]}" "$command" --help 2>/dev/null)

    if [[ $word == -* ]]; then
        choices=$(sed -nE 's/^  (-o, )?(--?[a-z-]+).*/\2/p' <<<"$help")
    elif [[ $flag == --* ]]; then
        choices=$(awk -v flag="$flag" '$1 == flag && gsub(/\|/, " ", $2) { print $2 }' <<<"$help")
    elif ((COMP_CWORD == 1)); then
        choices="$commands $(compgen -G '*.ep')"
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _episc episc
