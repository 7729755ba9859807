#!/bin/sh
# Packs what is installed in STAGE/root as a Debian package in FOLDER, and deletes STAGE.
# Usage: deb.sh VERSION STAGE FOLDER
set -eu
umask 022

version=$1
stage=$2
folder=$3
root=$stage/root
maintainer=${MAINTAINER:-The billiards project <nobody@billiards.invalid>}
fonts="fonts-texgyre, fonts-lmodern, fonts-stix"

if ! command -v dpkg-shlibdeps >/dev/null; then
    echo "Debian's packaging tools are missing; run \`make setup deb\`" >&2
    exit 1
fi

# Every file has the time of the sources, so that the package has the same bytes on every run.
SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git log -1 --format=%ct 2>/dev/null || date -r Makefile +%s)}
export SOURCE_DATE_EPOCH

# Debian's policy asks for these two files.
gzip -9n >"$root/usr/share/doc/billiards/changelog.gz" <<CHANGELOG
billiards ($version) unstable; urgency=medium

  * Release $version.

 -- $maintainer  $(LC_ALL=C date -u -R -d "@$SOURCE_DATE_EPOCH")
CHANGELOG
cat >"$root/usr/share/doc/billiards/copyright" <<COPYRIGHT
Copyright $(date -u -d "@$SOURCE_DATE_EPOCH" +%Y) the authors of billiards.
No licence has been chosen for this software.
COPYRIGHT

strip --remove-section=.comment "$root/usr/bin/billiards"
gzip -9n "$root/usr/share/man/man1/billiards.1"

# dpkg-shlibdeps works only in a folder that has this file.
mkdir "$stage/debian" "$root/DEBIAN"
: >"$stage/debian/control"
libraries=$(cd "$stage" && dpkg-shlibdeps -O root/usr/bin/billiards)
architecture=$(dpkg --print-architecture)
kibibytes=$(find "$root/usr" -type f -exec cat {} + | wc -c | awk '{ print int($1 / 1024) + 1 }')

cat >"$root/DEBIAN/control" <<CONTROL
Package: billiards
Version: $version
Architecture: $architecture
Maintainer: $maintainer
Installed-Size: $kibibytes
Depends: ${libraries#shlibs:Depends=}, $fonts
Suggests: bash-completion
Section: math
Priority: optional
Description: draw publication figures of billiard orbits
 Reads a few lines of INI, follows a ball on the table that they describe,
 and draws its orbit as SVG, PDF, PNG, EPS or TikZ.
CONTROL
(cd "$root" && find usr -type f | LC_ALL=C sort | xargs -d '\n' md5sum >DEBIAN/md5sums)

chmod -R u=rwX,go=rX,a-s "$root"
find "$root" -exec touch -h -d "@$SOURCE_DATE_EPOCH" {} +

package=$folder/billiards_${version}_$architecture.deb
dpkg-deb --root-owner-group -Zxz --build "$root" "$package" >/dev/null
rm -rf "$stage"
echo "$package"
