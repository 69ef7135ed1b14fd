#!/usr/bin/env bash
# Packs a release build as a tarball and a .deb, and the Blender add-on as a zip: dist.sh CARGO_TARGET_FOLDER
set -euo pipefail
umask 022
cd "$(dirname "$0")/.."

target=$(realpath "$1")
ff3dc=$target/release/ff3dc
version=$("$ff3dc" --version | cut -d' ' -f2)
dist=$target/dist
rm -rf "$dist"
root=$dist/work/debian/ff3dc
prefix=$root/usr
documents=$prefix/share/doc/ff3dc

write() { mkdir -p "$(dirname "$1")" && cat >"$1"; }

install -D "$ff3dc" "$prefix/bin/ff3dc"
"$ff3dc" man-page | gzip -9n | write "$prefix/share/man/man1/ff3dc.1.gz"
"$ff3dc" completions bash | write "$prefix/share/bash-completion/completions/ff3dc"
"$ff3dc" completions zsh | write "$prefix/share/zsh/vendor-completions/_ff3dc"
"$ff3dc" completions fish | write "$prefix/share/fish/vendor_completions.d/ff3dc.fish"
python3 scripts/licences.py "$target" | write "$documents/THIRD-PARTY-LICENSES"
cp -r README.md docs examples "$documents"
cp LICENSE "$documents/copyright"

add_on=$dist/work/firefly3d
install -D --mode=644 --target-directory="$add_on" editors/blender/firefly3d/*.{py,toml} LICENSE
python3 -m zipfile --create "$dist/firefly3d-blender-$version.zip" "$add_on"
install -D --mode=644 "$dist"/*.zip "$prefix/share/ff3dc/firefly3d-blender.zip"

name=ff3dc-$version-$(uname -m)-linux
tar --create --gzip --owner=0 --group=0 --sort=name --file "$dist/$name.tar.gz" \
    --directory "$root" --transform "s/^usr/$name/" usr

echo "Source: ff3dc" >"$dist/work/debian/control"
mkdir "$root/DEBIAN"
libraries=$(cd "$dist/work" && dpkg-shlibdeps -O "$prefix/bin/ff3dc")
cat >"$root/DEBIAN/control" <<CONTROL
Package: ff3dc
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: The ff3dc developers
Section: devel
Priority: optional
Installed-Size: $(du -sk "$prefix" | cut -f1)
Depends: ${libraries#shlibs:Depends=}
Suggests: blender, xdg-utils
Description: compiler for the Firefly3D drawing language
 In Firefly3D a firefly flies through space and leaves a coloured trail.
 ff3dc compiles it to native programs that write glTF, STL, 3MF, OBJ, SVG and PNG.
CONTROL
dpkg-deb --root-owner-group -Zgzip --build "$root" "$dist" >/dev/null

rm -r "$dist/work"
ls "$dist"/*
