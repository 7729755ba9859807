#!/bin/sh
# Installs from the archive and from a clone, deletes the sources, and draws with what is left.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
jobs=$(getconf _NPROCESSORS_ONLN)

make -s dist BUILD="$work" >/dev/null
mkdir "$work/archive"
tar -xzf "$work"/billiards-*.tar.gz -C "$work/archive" --strip-components 1
git clone -q "file://$PWD" "$work/clone"

for source in archive clone; do
    tree=$work/$source
    root=$work/root
    make -s -j "$jobs" -C "$tree" install CFLAGS=-O0 DESTDIR="$root" PREFIX=/opt/b >/dev/null
    test -s "$root/opt/b/share/man/man1/billiards.1"
    test -s "$root/opt/b/share/billiards/configs/article.ini"
    make -s -C "$tree" install DESTDIR="$work/gone" >/dev/null
    make -s -C "$tree" uninstall DESTDIR="$work/gone"
    test -z "$(find "$work/gone" -type f)"
    rm -rf "$tree"
    mkdir "$work/user"
    (cd "$work/user" && PATH=$root/opt/b/bin:$PATH && billiards example >my.ini && billiards my.ini -q)
    test -s "$work/user/out/my/ellipse.png"
    rm -rf "$root" "$work/user"
    echo "installs from the $source"
done
