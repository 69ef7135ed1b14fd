#!/usr/bin/env bash
# Renders examples into docs/images/: gallery.sh FF3DC [EXAMPLE...]
set -euo pipefail
cd "$(dirname "$0")/.."

ff3dc=$1
shift
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# programs_in PAGE NAME
programs_in() { awk -v name="$scratch/$2" '/^```/ { inside = /ff3d/; count += inside; next } inside { print >(name "-" count ".ff3d") }' "$1"; }
programs_in README.md readme
programs_in docs/tutorial.md tutorial
[ $# -gt 0 ] || set -- examples/basics/*.ff3d examples/{gallery,printing}/*.ff3d "$scratch"/*.ff3d

for example in "$@"; do
    name=$(basename "${example%.*}")
    case $name in
    tutorial-*)
        "$ff3dc" run "$example" --size 400x260 -o "docs/images/$name.png"
        continue
        ;;
    city)
        "$ff3dc" run "$example" -D street=true --size 560x420 -o docs/images/city-street.png
        "$ff3dc" run "$example" --plot --page 280x210 -o "$scratch/city.svg"
        rsvg-convert --background-color white --width 800 "$scratch/city.svg" --output docs/images/city.png
        continue
        ;;
    gears | sunflower) view=(--azimuth 20 --elevation 52) ;;
    packing) view=(--azimuth 10 --elevation 58) ;;
    seashell) view=(--azimuth 170 --elevation 5) ;;
    maze | relief) view=(--azimuth 15 --elevation 56) ;;
    nametag) view=(--azimuth 32 --elevation 50) ;;
    box) view=(--azimuth 40 --elevation 36) ;;
    dna) view=(--elevation 5) ;;
    island) view=(--elevation 32) ;;
    knot | lorenz) view=(--azimuth 15 --elevation 10) ;;
    blossom | lettering | plant | readme-1 | tree) view=(--elevation 8) ;;
    *) view=() ;;
    esac
    "$ff3dc" run "$example" --sides 16 -o "$scratch/$name.glb"
    scripts/blender.sh render "$scratch/$name.glb" "docs/images/$name.jpg" "${view[@]}" >"$scratch/log" 2>&1 ||
        { cat "$scratch/log" && exit 1; }
done
