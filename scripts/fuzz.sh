#!/bin/sh
# Runs each fuzzer for some seconds, starting from the example configs.
# Usage: fuzz.sh FOLDER SECONDS NAME...
set -eu

folder=$1
seconds=$2
shift 2
export LSAN_OPTIONS="suppressions=$PWD/tests/support/leaks.txt:print_suppressions=0"
export G_SLICE=always-malloc

# One word of the format on each line, quoted as libFuzzer wants them.
{
    cat configs/*.ini tests/config/released/*.ini | grep -v '^#' | grep -oE '[a-zA-Z_][a-z_0-9]+'
    grep -ohE '\{"[a-zA-Z0-9]+"' src/formula/function.c src/draw/text/tex_*.c | tr -d '{"'
} | sort -u | sed 's/.*/"&"/' >"$folder/words"

for name in "$@"; do
    corpus=$folder/corpus-$name
    mkdir -p "$corpus"
    cat configs/*.ini tests/config/released/*.ini | grep -v '^#' | awk -v name="$name" -v to="$corpus/seed" '
        name == "config" { if (/^\[/) { close(to n); n++ } print > (to n); next }
        name == "text" && !/\$/ { next }
        sub(/^[^=]*= */, "") { print > (to NR); close(to NR) }'
    if [ "$name" = config ]; then
        printf 'include = 1.2-style.ini\n[a]\nlayers = b\ninset = b\n\f[defaults]\nn = 3\n[b]\ntable = circle\nperiod = 3\n' >"$corpus/include"
        printf 'include = 1.2-style.ini\ntable = square\n\finclude = fuzz.ini\nlet k = 2\n' >"$corpus/cycle"
    fi
    "$folder/fuzz_$name" -max_total_time="$seconds" -max_len=600 -timeout=120 -rss_limit_mb=2048 \
        -dict="$folder/words" -artifact_prefix="$folder/$name-" "$corpus"
done
