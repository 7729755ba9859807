#!/bin/sh
# Installs from the archive and from a clone, deletes the sources, and draws with what is left.
set -eu

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
jobs=$(getconf _NPROCESSORS_ONLN)

# The package names what it needs, holds a program that draws, and is the same when made again.
check_package() {
    package=$1/$(make -s -C "$1" deb)
    mv "$package" "$work/first.deb"
    make -s -C "$1" deb >/dev/null
    cmp "$package" "$work/first.deb"
    for needed in libcairo2 libpangocairo libmpfr libdeflate fonts-texgyre fonts-lmodern fonts-stix; do
        dpkg-deb --field "$package" Depends | grep -q "$needed"
    done
    dpkg-deb --extract "$package" "$work/deb"
    test -s "$work/deb/usr/share/man/man1/billiards.1.gz"
    test -s "$work/deb/usr/share/bash-completion/completions/billiards"
    for file in docs/recipes.md changelog.gz copyright; do
        test -s "$work/deb/usr/share/doc/billiards/$file"
    done
    (cd "$work/deb" && usr/bin/billiards example | usr/bin/billiards - -q)
    test -s "$work/deb/out/stdin/ellipse.png"
    rm -rf "$work/deb"
    echo "makes a Debian package"
}

make -s dist BUILD="$work" >/dev/null
mkdir "$work/archive"
tar -xzf "$work"/billiards-*.tar.gz -C "$work/archive" --strip-components 1
git clone -q "file://$PWD" "$work/clone"

for source in archive clone; do
    tree=$work/$source
    root=$work/root
    make -s -j "$jobs" -C "$tree" install CFLAGS=-O0 DESTDIR="$root" PREFIX=/opt/b >/dev/null
    test -s "$root/opt/b/share/man/man1/billiards.1"
    test -s "$root/opt/b/share/bash-completion/completions/billiards"
    for file in docs/README.md out/manual/labelled.svg configs/article.ini; do
        test -s "$root/opt/b/share/doc/billiards/$file"
    done
    make -s -C "$tree" install DESTDIR="$work/gone" >/dev/null
    make -s -C "$tree" uninstall DESTDIR="$work/gone"
    test -z "$(find "$work/gone" -type f)"
    if command -v dpkg-shlibdeps >/dev/null; then check_package "$tree"; fi
    rm -rf "$tree"
    mkdir "$work/user"
    (cd "$work/user" && PATH=$root/opt/b/bin:$PATH && billiards example >my.ini && billiards my.ini -q)
    test -s "$work/user/out/my/ellipse.png"
    rm -rf "$root" "$work/user"
    echo "installs from the $source"
done
