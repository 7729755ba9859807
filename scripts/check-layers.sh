#!/bin/sh
# Holds each folder to the row that docs/architecture.md gives it.
# Usage: check-layers.sh BUILD COMPILER [FLAG...], once the program is built.
set -eu

build=$1
shift
status=0
complain() {
    echo "check-layers: $1"
    status=1
}

# A folder, those that its row names, and in turn those that theirs name.
reachable() {
    echo "$1"
    for used in $(grep "^|[^|]*| \`$1\` |" docs/architecture.md | cut -d '|' -f 5 | tr -d '`'); do
        reachable "$used"
    done
}

# Pairs of object files of which the first calls or reads the second.
dependencies() {
    nm -A -P -g "$@" | awk '$3 == "U" { users[$2] = users[$2] " " $1; next } { home[$2] = $1 }
        END { for (name in users) if (name in home) {
                  count = split(users[name], list, " ")
                  for (i = 1; i <= count; i++) print list[i], home[name] } }'
}

sources=$(find src -name '*.c' | sort)
for path in $(echo "$sources" | sed 's|[^/]*$||' | uniq); do
    folder=$(basename "$path")
    grep -q "| \`$folder\` |" docs/architecture.md || complain "$folder is not on the architecture page"
    allowed=$(reachable "$folder" | sort -u)
    # Every header that the compiler reads, whichever file brings it in.
    headers=$("$@" -M "$path"*.c | tr ' ' '\n' | sort -u)
    for used in $(echo "$headers" | sed -n 's|^include/billiards\(/.*\)*/\(.*\)\.h$|\2|p'); do
        echo "$allowed" | grep -qx "$used" || complain "$folder may not use $used"
    done
    echo "$headers" | grep '^src/.*\.\./' && complain "$folder uses another folder's private header"
    case $folder in
    text | render) ;;
    *) echo "$headers" | grep -m 1 -E '/(cairo|pango|fontconfig)[^/]*\.h$' && complain "$folder may not see Cairo or Pango" ;;
    esac
    if [ "$folder" != cli ]; then
        grep -nwE --exclude=memory.c '(f?printf|f?puts|perror|_?exit)\(.*|std(out|err)|STD(OUT|ERR)_FILENO' "$path"* |
            grep -v __attribute__ && complain "only cli may print or exit"
    fi
done

objects=$(echo "$sources" | sed "s|^|$build/|; s|c\$|o|")
# shellcheck disable=SC2086 # one word for each file
dependencies $objects | tsort >/dev/null || complain "these files call each other in a circle"
exit $status
