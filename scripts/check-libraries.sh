#!/bin/sh
# Says which libraries are missing or too old, and then fails. Usage: check-libraries.sh [after-setup]
set -eu

pkg_config=${PKG_CONFIG:-pkg-config}
own_build="use a newer system, or build it yourself and add its lib/pkgconfig to PKG_CONFIG_PATH"

# Its name | its least version | its modules for pkg-config | a header that will do in their place
libraries() {
    cat <<'TABLE'
Cairo|1.16|cairo-svg cairo-pdf cairo-ps|
Pango|1.46|pangocairo|
GLib|2.60|glib-2.0|
Fontconfig|2.13|fontconfig|
MPFR|4.0|mpfr|
libdeflate|1.0|libdeflate|libdeflate.h
TABLE
}

has_header() {
    [ -n "$1" ] && echo "#include <$1>" | ${CC:-cc} -E - >/dev/null 2>&1
}

troubles=$(libraries | while IFS='|' read -r name least modules header; do
    for module in $modules; do
        if "$pkg_config" --atleast-version="$least" "$module" 2>/dev/null; then
            continue
        elif found=$("$pkg_config" --modversion "$module" 2>/dev/null); then
            echo "$name $found is too old: billiards needs $least or later; $own_build"
        elif has_header "$header"; then
            continue
        elif [ "${1:-}" = after-setup ]; then
            echo "this system's packages do not give pkg-config $name $least or later; $own_build"
        else
            echo "$name is missing; run \`make setup\`"
        fi
        break
    done
done)
[ -n "$troubles" ] || exit 0
echo "$troubles" >&2
exit 1
