#!/bin/sh
# Packs the sources as FOLDER/NAME.tar.gz. Usage: dist.sh NAME FOLDER
set -eu

name=$1
folder=$2
stage=$folder/dist/$name
rm -rf "$folder/dist"
mkdir -p "$stage"
{
    echo Makefile README.md .clang-format .clang-tidy .gitignore .ci src include configs tests docs scripts
    sed -n 's|^!/||p' .gitignore # the figures that the docs show
} | xargs tar -cf - | tar -xf - -C "$stage"
tar -czf "$folder/$name.tar.gz" -C "$folder/dist" "$name"
rm -rf "$folder/dist"
echo "$folder/$name.tar.gz"
