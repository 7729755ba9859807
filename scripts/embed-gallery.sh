#!/bin/sh
# Prints the configs of the gallery as C, for `billiards example NAME`. They come from the page and not
# from configs/, so that editing a config there does not rebuild the program.
# Usage: embed-gallery.sh docs/gallery.md
set -eu

echo 'extern const char *const GALLERY[][2];'
echo 'const char *const GALLERY[][2] = {'
LC_ALL=C sed 's/[\\"?]/\\&/g' "$1" | LC_ALL=C awk '
    /^```$/ && inside { print "},"; inside = 0 }
    inside { printf "\"%s\\n\"\n", $0 }
    /^<img / { name = $0; sub(/.*\.\.\/out\//, "", name); sub(/\..*/, "", name) }
    /^```ini$/ { printf "{\"%s\",\n", name; inside = 1 }'
echo '{0, 0}};'
