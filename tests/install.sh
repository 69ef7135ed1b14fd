#!/usr/bin/env bash
# Installs ff3dc each way that the README offers, outside the checkout, and draws an example with an empty
# PATH: install.sh CARGO_TARGET_FOLDER, after `make dist`.
set -euo pipefail
repository=$(realpath "$(dirname "$0")/..")
target=$(realpath "$1")
scratch=$(mktemp -d)
build=$target/install-test
rm -rf "$build"
trap 'rm -rf "$scratch" "$build"' EXIT
cd "$scratch"

mkdir tarball source

# draws NAME FF3DC EXAMPLES
draws() {
    env -i PATH= "$2" run "$3/gallery/lettering.ff3d" -o "$1.glb"
    node "$repository/tests/tool/validate.js" "$1.glb"
    if ldd "$2" | grep -vE 'vdso|ld-linux|lib(c|m|gcc_s|dl|pthread|rt)\.so'; then exit 1; fi
    echo "test install::$1 ... ok"
}

# draws_from_package NAME PREFIX
draws_from_package() {
    for file in man/man1/ff3dc.1.gz bash-completion/completions/ff3dc doc/ff3dc/copyright; do test -s "$2/share/$file"; done
    for name in LLVM zstd three.js DejaVu gltf-json; do grep -q "$name" "$2/share/doc/ff3dc/THIRD-PARTY-LICENSES"; done
    draws "$1" "$2/bin/ff3dc" "$2/share/doc/ff3dc/examples"
}

tar --extract --file "$target"/dist/*.tar.gz --directory tarball --strip-components 1
draws_from_package tarball "$scratch/tarball"

# add_on_installs NAME COMMAND...
add_on_installs() {
    HOME=$scratch/$1 PATH=$scratch/tarball/bin:$PATH "${@:2}" "$repository/tests/blender/installing.py" \
        "$scratch/tarball/share/ff3dc/firefly3d-blender.zip" "$repository/examples/basics/cube.ff3d" >log || { cat log && exit 1; }
    echo "test install::$1 ... ok"
}
add_on_installs add_on_in_debian "$repository/scripts/blender.sh"
add_on_installs add_on_in_blender_5 "$target/python-tests/bin/python"

dpkg-checkbuilddeps -d "$(dpkg-deb --field "$target"/dist/*.deb Depends)" <(echo "Source: ff3dc")
dpkg-deb --extract "$target"/dist/*.deb deb
draws_from_package deb "$scratch/deb/usr"

# A repository of the files as they stand, committed or not.
git -C "$repository" ls-files -z --cached --others --exclude-standard |
    tar --create --null --ignore-failed-read --directory "$repository" --files-from - | tar --extract --directory source
git -C source init --quiet
git -C source add --all
git -C source -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit --quiet --message test
# Other people's crates are taken as they were built, which saves minutes. Cargo would take ours too, unless they go.
mkdir "$build"
cp -a "$target"/{release,embedded-runtime} "$build"
find "$build" -name 'ff3d*' -prune -exec rm -r {} +
cargo install --quiet --locked --git "file://$scratch/source" --root cargo --target-dir "$build" ff3dc
draws cargo "$scratch/cargo/bin/ff3dc" "$repository/examples"
