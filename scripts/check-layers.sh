#!/bin/sh
# Holds each folder to the row that docs/architecture.md gives it.
set -eu

status=0
complain() {
    echo "check-layers: $1"
    status=1
}

for path in src/*/; do
    folder=$(basename "$path")
    row=$(grep "^| \`$folder\` |" docs/architecture.md) || complain "$folder is not on the architecture page"
    allowed="\`$folder\` $(echo "$row" | cut -d '|' -f 4)"
    files=$(ls "$path"*.[ch] "include/billiards/$folder.h" 2>/dev/null || true)
    for used in $(echo "$files" | xargs sed -n 's|^#include "billiards/\(.*\)\.h"|\1|p' | sort -u); do
        case $allowed in *"\`$used\`"*) ;; *) complain "$folder may not use $used" ;; esac
    done
    echo "$files" | xargs grep -n '#include "\.\./' && complain "$folder uses another folder's private header"
    if [ "$folder" != render ]; then
        echo "$files" | xargs grep -nE '#include <(cairo|pango|fontconfig)' && complain "only render may see Cairo or Pango"
    fi
    if [ "$folder" != cli ]; then
        echo "$files" | grep -v src/base/memory.c | xargs grep -nwE '(f?printf|f?puts|perror|_?exit)\(.*|std(out|err)|STD(OUT|ERR)_FILENO' |
            grep -v __attribute__ && complain "only cli may print or exit"
    fi
done
exit $status
