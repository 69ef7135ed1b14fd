#!/usr/bin/env bash
# Installs what is missing on Debian or Ubuntu, and names it elsewhere: setup.sh GROUP...
set -euo pipefail

OLDEST_RUST=1.88
packages=()
descriptions=()

has() { command -v "$1" >/dev/null; }
links_with() { echo 'int main(void) { return 0; }' | cc -xc - -o /dev/null "$@" 2>/dev/null; }
imports() { "$1" -c "import $2" 2>/dev/null; }
has_browser() { [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome; }
has_blender() { has "${BLENDER:-blender}" && { ! [ -x /usr/bin/blender ] || imports /usr/bin/python3 numpy; }; }

llvm_config() {
    for candidate in "${LLVM_SYS_191_PREFIX:-}/bin/llvm-config" llvm-config-19 llvm-config; do
        if [[ $("$candidate" --version 2>/dev/null) == 19.* ]]; then
            "$candidate" "$@"
            return
        fi
    done
    return 1
}
has_llvm_libraries() { [ -f "$(llvm_config --libdir)/libLLVMCore.a" ] && llvm_config --link-static --libs &>/dev/null; }
has_clang() { has clang-19 || [ -x "$(llvm_config --bindir)/clang" ]; }

# need DESCRIPTION PACKAGES CHECK...
need() {
    local description=$1 names
    read -ra names <<<"$2"
    shift 2
    "$@" || { descriptions+=("$description") && packages+=("${names[@]}"); }
}

check_rust() {
    local version
    version=$(rustc --version 2>/dev/null | cut -d' ' -f2) || true
    if [ -z "$version" ] || ! printf '%s\n' $OLDEST_RUST "$version" | sort --check=quiet --version-sort; then
        echo "ff3dc needs Rust $OLDEST_RUST or later${version:+, and this is $version}. See https://rustup.rs." >&2
        exit 1
    fi
}

for group in "$@"; do
    case $group in
    build)
        check_rust
        need "a C and C++ toolchain" "build-essential" links_with -lstdc++
        need "LLVM 19 with its static libraries and Polly" "llvm-19-dev libpolly-19-dev" has_llvm_libraries
        need "clang 19" "clang-19" has_clang
        need "the zstd, zlib and libffi development files" "libzstd-dev zlib1g-dev libffi-dev" links_with -lzstd -lz -lffi
        need "Node.js 18 or later, with npm" "npm" has npm
        ;;
    tests)
        for tool in valgrind gdb admesh git curl; do need $tool $tool has $tool; done
        PATH=$PATH:/usr/sbin need "debootstrap" "debootstrap" has debootstrap
        need "PrusaSlicer" "prusa-slicer" has prusa-slicer
        need "Xvfb, with software OpenGL" "xvfb xauth libgl1-mesa-dri libegl1" has xvfb-run
        need "Python 3.11 with venv, for Blender 5.0" "python3.11-venv" imports python3.11 ensurepip
        need "Neovim" "neovim" has nvim
        need "script, from util-linux" "bsdutils" has script
        ;;
    blender) need "Blender, with NumPy" "blender python3-numpy" has_blender ;;
    svg) need "rsvg-convert" "librsvg2-bin" has rsvg-convert ;;
    browser) need "Chromium" "$(grep -qs '^ID=ubuntu' /etc/os-release && echo chromium-browser || echo chromium)" has_browser ;;
    lint)
        need "ShellCheck" "shellcheck" has shellcheck
        need "Luacheck" "lua-check" has luacheck
        need "Python 3 with venv" "python3-venv" imports python3 ensurepip
        { cargo clippy --version && cargo fmt --version; } &>/dev/null || rustup component add clippy rustfmt
        ;;
    bench)
        need "GNU time" "time" test -x /usr/bin/time
        need "Python 3 with turtle" "python3-tk" imports /usr/bin/python3 turtle
        need "Python 3 with venv" "python3-venv" imports python3 ensurepip
        need "OpenSCAD" "openscad" has openscad
        ;;
    dist)
        need "dpkg-shlibdeps" "dpkg-dev" has dpkg-shlibdeps
        need "Python 3" "python3" has python3
        ;;
    fuzz) has cargo-fuzz || cargo install --locked cargo-fuzz ;;
    *) echo "setup.sh: no group is called $group" >&2 && exit 2 ;;
    esac
done
[ ${#packages[@]} -gt 0 ] || exit 0

echo "These are missing:"
printf '  - %s\n' "${descriptions[@]}"
if ! has apt-get; then
    echo "Install them with your system's package manager. On Debian they are: ${packages[*]}"
    echo "If LLVM 19 is in an unusual place, set LLVM_SYS_191_PREFIX to the folder that holds its bin/llvm-config."
    exit 1
fi

as_root=(env DEBIAN_FRONTEND=noninteractive)
if [ "$(id -u)" != 0 ]; then
    has sudo || { echo "There is no sudo, so ask an administrator to run: apt-get install ${packages[*]}" && exit 1; }
    as_root=(sudo "${as_root[@]}")
fi
echo "Installing with apt-get: ${packages[*]}"
# One unreachable package source need not stop the others from being used.
"${as_root[@]}" apt-get update -qq || true
if [[ ${packages[*]} == *-19* ]] && ! apt-cache show llvm-19-dev &>/dev/null; then
    echo "This system's packages have no LLVM 19. Add the source at https://apt.llvm.org and try again."
    exit 1
fi
# Chromium's recommendations would bring in printing and network services.
"${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${packages[@]}"
