# Completes the commands, options, files and names of billiards in bash.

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

# Offers the sections of the configs that are named on the command line.
_billiards_offer_sections() {
    local file name
    for file in "${COMP_WORDS[@]}"; do
        [[ $file == *.ini && -f $file ]] || continue
        while IFS= read -r name; do
            if [[ $name != defaults && $name == "$1"* ]]; then COMPREPLY+=("$(printf %q "$name")"); fi
        done < <(sed -n 's/^[[:space:]]*\[[[:space:]]*\([^]]*[^][:space:]]\)[[:space:]]*\].*/\1/p' -- "$file")
    done
}

_billiards() {
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local commands="draw orbit info check example keys help version"
    local options="--set -j -q --help --version"
    COMPREPLY=()
    case ${COMP_WORDS[1]} in
    example)
        ((COMP_CWORD != 2)) ||
            _billiards_offer < <(compgen -W "--list $("${COMP_WORDS[0]}" example --list 2>/dev/null)" -- "$word")
        ((COMP_CWORD == 1)) || return 0
        ;;
    keys | help | version) ((COMP_CWORD == 1)) || return 0 ;;
    info) options+=" --json" ;;
    orbit | check) ;;
    *) options+=" -o -f --only --stdout --index --remember --watch" ;;
    esac
    case $before in
    --only) _billiards_offer_sections "$word" ;;
    =) [[ ${COMP_WORDS[COMP_CWORD - 2]} != --only ]] || _billiards_offer_sections "$word" ;;
    --set | -j) ;;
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
