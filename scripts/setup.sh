#!/bin/sh
# Installs what is missing, and only that.
# Usage: setup.sh [test] [latex] [lint] [bench] [fuzz] [sanitize] [deb]
set -eu

python=python3
[ -x /usr/bin/python3 ] && python=/usr/bin/python3

# Who needs it | how to tell that it is there | its package for apt | dnf | pacman | Homebrew
needs() {
    cat <<'TABLE'
build|program cc|gcc libc6-dev|gcc|gcc|
build|program pkg-config|pkg-config|pkgconf-pkg-config|pkgconf|pkgconf
build|library cairo-svg cairo-pdf cairo-ps|libcairo2-dev|cairo-devel|cairo|cairo
build|library pangocairo glib-2.0|libpango1.0-dev|pango-devel|pango|pango
build|library fontconfig|libfontconfig-dev|fontconfig-devel|fontconfig|fontconfig
build|library mpfr|libmpfr-dev|mpfr-devel|mpfr|mpfr
build|library_or_header libdeflate|libdeflate-dev|libdeflate-devel|libdeflate|libdeflate
build|program fc-list|fontconfig|fontconfig|fontconfig|fontconfig
build|font TeX Gyre Termes|fonts-texgyre|texlive-tex-gyre|tex-gyre-fonts|font-tex-gyre-termes
build|font TeX Gyre Heros|fonts-texgyre|texlive-tex-gyre|tex-gyre-fonts|font-tex-gyre-heros
build|font LM Roman 10|fonts-lmodern|texlive-lm|otf-latin-modern|font-latin-modern
build|font Latin Modern Math|fonts-lmodern|texlive-lm-math|otf-latinmodern-math|font-latin-modern-math
build|font STIXGeneral,STIX Two Text|fonts-stix|stix-fonts||font-stix-two-text
test|library cmocka|libcmocka-dev|libcmocka-devel|cmocka|cmocka
test|program pdftoppm|poppler-utils|poppler-utils|poppler|poppler
test|program rsvg-convert|librsvg2-bin|librsvg2-tools|librsvg|librsvg
test|program gs|ghostscript|ghostscript|ghostscript|ghostscript
test|program xmllint|libxml2-utils|libxml2|libxml2|libxml2
test|font Noto Color Emoji|fonts-noto-color-emoji|google-noto-color-emoji-fonts|noto-fonts-emoji|font-noto-color-emoji
deb|program dpkg-shlibdeps|dpkg-dev|dpkg-dev|dpkg|dpkg
latex|program pdflatex|texlive-latex-base|texlive-latex|texlive-latex|texlive
latex|tex_file tikz.sty|texlive-pictures|texlive-pgf|texlive-pictures|texlive
lint|program clang-format|clang-format|clang-tools-extra|clang|clang-format
lint|program clang-tidy|clang-tidy|clang-tools-extra|clang|llvm
lint|program shellcheck|shellcheck|ShellCheck|shellcheck|shellcheck
lint|program flake8|flake8|python3-flake8|flake8|flake8
lint|program mypy|mypy|python3-mypy|mypy|mypy
fuzz|clang_runtime|clang libclang-rt-dev|clang compiler-rt|clang compiler-rt|llvm
sanitize|clang_runtime|clang libclang-rt-dev|clang compiler-rt|clang compiler-rt|llvm
bench|program gnuplot|gnuplot-nox|gnuplot|gnuplot|gnuplot
bench|module matplotlib|python3-matplotlib|python3-matplotlib|python-matplotlib|python-matplotlib
bench|module mpmath|python3-mpmath|python3-mpmath|python-mpmath|
bench|module gmpy2|python3-gmpy2|python3-gmpy2|python-gmpy2|
TABLE
}

is_there() {
    kind=${1%% *}
    name=${1#* }
    case $kind in
    program) command -v "$name" || { [ "$name" = cc ] && command -v "${CC:-gcc}"; } ;;
    library) echo "$name" | xargs "${PKG_CONFIG:-pkg-config}" --exists ;;
    library_or_header) is_there "library $name" || echo "#include <$name.h>" | ${CC:-cc} -E - ;;
    font) [ -n "$(fc-list "${name%,*}")$(fc-list "${name#*,}")" ] ;;
    tex_file) kpsewhich "$name" ;;
    module) "$python" -c "import $name" ;;
    clang_runtime) ls "$(clang -print-resource-dir)"/lib/*/libclang_rt.fuzzer* ;;
    esac >/dev/null 2>&1
}

manager=
for candidate in apt-get dnf pacman brew; do
    if [ -z "$manager" ] && command -v $candidate >/dev/null 2>&1; then manager=$candidate; fi
done

# Homebrew keeps LLVM's programs off the path.
if command -v brew >/dev/null 2>&1; then PATH=$(brew --prefix)/opt/llvm/bin:$PATH; fi

missing_packages() {
    needs | while IFS='|' read -r group probe apt dnf pacman brew; do
        case " build $* " in *" $group "*) ;; *) continue ;; esac
        is_there "$probe" && continue
        case $manager in
        dnf) echo "$dnf" ;;
        pacman) echo "$pacman" ;;
        brew) echo "$brew" ;;
        *) echo "$apt" ;;
        esac
    done | sort -u | xargs
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    echo "setup: installing $*"
    case $manager in
    apt-get)
        as_root apt-get update -qq || echo "setup: could not refresh the package lists; trying with the old ones" >&2
        as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 "$@"
        ;;
    dnf) as_root dnf install -y "$@" ;;
    pacman) as_root pacman -S --needed --noconfirm "$@" ;;
    brew) brew install "$@" ;;
    *)
        echo "setup: found none of apt, dnf, pacman and Homebrew; install these by hand (Debian's names): $*" >&2
        exit 1
        ;;
    esac
}

missing=$(missing_packages "$@")
# shellcheck disable=SC2086 # one word for each package
[ -z "$missing" ] || install_packages $missing
sh "$(dirname "$0")/check-libraries.sh" after-setup
