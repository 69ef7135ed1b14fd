#!/usr/bin/env bash
# Builds, runs and views a program with the tarball alone, in a Debian root that has only the C library:
# bare-system.sh CARGO_TARGET_FOLDER, after `make dist`. The first run downloads the packages, from DEBIAN_MIRROR if set.
set -euo pipefail
repository=$(realpath "$(dirname "$0")/..")
target=$(realpath "$1")
scratch=$(mktemp -d)
root=$scratch/root
viewer=
trap '[ -z "$viewer" ] || kill "$viewer"; rm -rf "$scratch"' EXIT

fail() { echo "bare-system.sh: $1" >&2 && exit 1; }

isolate=(unshare --mount)
[ "$(id -u)" = 0 ] || isolate+=(--map-root-user)
"${isolate[@]}" true || fail "this system lets you make no mount namespace, so no other root can be entered; try as root"

# The tarball needs the C library that it was built with, so the root is of this system's release.
release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
downloads=$target/debootstrap/$release
if ! [ -e "$downloads/complete" ]; then
    mkdir -p "$downloads"
    PATH=$PATH:/usr/sbin debootstrap --variant=minbase --download-only "$release" "$downloads" \
        ${DEBIAN_MIRROR:+"$DEBIAN_MIRROR"} >"$scratch/log" 2>&1 || fail "debootstrap failed: $(tail -n 3 "$scratch/log")"
    touch "$downloads/complete"
fi

# Debian's C library depends on libgcc. All else is left out: even a minimal system has libstdc++, zlib and a shell.
mkdir -p "$root"/{usr/lib,usr/lib64,dev,proc,tmp,work,opt}
ln -s usr/lib usr/lib64 "$root"
for package in libc6 libgcc-s1; do
    dpkg-deb --fsys-tarfile "$downloads/var/cache/apt/archives/${package}_"*.deb |
        tar --extract --keep-directory-symlink --no-same-owner --directory "$root"
done
tar --extract --no-same-owner --file "$target"/dist/*.tar.gz --directory "$root/opt" --strip-components 1
cp "$root/opt/share/doc/ff3dc/examples/gallery/lettering.ff3d" "$root/work/words.ff3d"
echo 'void main() { print(6 * 7); forward(1.0); }' >"$root/work/line.ff3d"

# shellcheck disable=SC2016 # The inner shell expands these.
enter='mount --rbind /dev "$0/dev" && mount --rbind /proc "$0/proc" &&
    exec env -i PATH= "$(command -v unshare)" --root="$0" --wd=/work "$@"'
inside=("${isolate[@]}" bash -c "$enter" "$root")

"${inside[@]}" /opt/bin/ff3dc run words.ff3d -q -o run.glb
node "$repository/tests/tool/validate.js" "$root/work/run.glb"
echo "test bare_system::run ... ok"

"${inside[@]}" /opt/bin/ff3dc view line.ff3d --no-open --port 0 2>"$scratch/greeting" &
viewer=$!
for _ in {1..600}; do
    address=$(grep -os 'http://127.0.0.1:[0-9]*/' "$scratch/greeting") && break
    sleep 0.1
done
[ -n "$address" ] || fail "view did not start: $(cat "$scratch/greeting")"
grep -q '"counts":"1 segment"' < <(curl --silent --no-buffer --noproxy '*' --max-time 60 "${address}events") ||
    fail "view drew nothing"
kill "$viewer" && { wait "$viewer" || viewer=; }
echo "test bare_system::view ... ok"

"${inside[@]}" /opt/bin/ff3dc build words.ff3d
"${inside[@]}" /opt/bin/ff3dc build line.ff3d -g -O0
rm -r "${root:?}/opt"
"${inside[@]}" ./words -q
cmp "$root/work/words.glb" "$root/work/run.glb"
[ "$("${inside[@]}" ./line -q)" = 42 ] || fail "the built program did not print 42"
echo "test bare_system::build ... ok"
