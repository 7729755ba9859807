# Completes the commands, options and files of billiards in bash.

# Offers each line of its input.
_billiards_offer() {
    local line
    while IFS= read -r line; do COMPREPLY+=("$line"); done
}

# Offers folders, and files that match the pattern, if one is given.
_billiards_offer_paths() {
    compopt -o filenames 2>/dev/null
    _billiards_offer < <(compgen -d -- "$1")
    if [[ ${2-} ]]; then _billiards_offer < <(compgen -f -X "!$2" -- "$1"); fi
}

_billiards() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local commands="draw orbit info check example keys help version"
    local options="--set -j -q --help --version"
    COMPREPLY=()
    case ${COMP_WORDS[1]} in
    example | keys | help | version) ((COMP_CWORD == 1)) || return 0 ;;
    info) options+=" --json" ;;
    orbit | check) ;;
    *) options+=" -o -f --only --stdout --index --remember --watch" ;;
    esac
    case $before in
    --set | -j | --only | =) ;;
    -o | --remember) _billiards_offer_paths "$word" ;;
    -f) _billiards_offer < <(compgen -P "${word%"${word##*,}"}" -W "svg pdf png eps tikz" -- "${word##*,}") ;;
    *)
        if [[ $word == -* ]]; then
            _billiards_offer < <(compgen -W "$options" -- "$word")
        else
            ((COMP_CWORD > 1)) || _billiards_offer < <(compgen -W "$commands" -- "$word")
            _billiards_offer_paths "$word" '*.ini'
        fi
        ;;
    esac
    return 0
}

complete -F _billiards billiards
