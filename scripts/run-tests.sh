#!/bin/sh
# Runs the test programs, several at a time, and sums up. Shows the output of those that fail.
set -u

# shellcheck disable=SC2016 # the inner shell expands these
printf '%s\n' "$@" | xargs -n 1 -P "$(getconf _NPROCESSORS_ONLN)" \
    sh -c '"$0" >"$0.log" 2>&1; echo $? >"$0.status"'

passed=0
failed=0
for program in "$@"; do
    good=$(grep -c '^\[       OK \]' "$program.log")
    # cmocka names a skipped test twice.
    skipped=$(grep '^\[  SKIPPED \] [a-z]' "$program.log" | sort -u | grep -c .)
    bad=$(($(grep -c '^\[ RUN      \]' "$program.log") - good - skipped))
    if [ "$(cat "$program.status")" -ne 0 ]; then
        cat "$program.log"
        [ "$bad" -gt 0 ] || bad=1
    fi
    note=
    [ "$skipped" -eq 0 ] || note=", and $skipped skipped; see $program.log"
    echo "${program#*/tests/}: $good of $((good + bad))$note"
    passed=$((passed + good))
    failed=$((failed + bad))
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ] && [ "$passed" -gt 0 ]
