#!/usr/bin/env bash
# Runs fuzz targets, starting from the examples and the test cases: fuzz.sh SECONDS [TARGET...]
set -euo pipefail
cd "$(dirname "$0")/.."

seconds=$1
shift
[ $# -gt 0 ] || set -- ff3d format sfpl 3cad scroll

for target in "$@"; do
    extension=${target/format/ff3d}
    corpus=fuzz/corpus/$target
    mkdir -p "$corpus"
    find examples -name "*.$extension" -exec cp {} "$corpus" \;
    awk -v folder="$corpus" -v wanted="$extension" '
        FNR == 1 || /^### / { close(file); file = "" }
        /^### / { if (($2 ~ /\./ ? $2 : $2 ".ff3d") ~ "\\." wanted "$") file = folder "/" $2; next }
        file { sub(/\/\/[>!~=-].*/, ""); print > file }
    ' tests/programs/*.cases tests/errors/*.cases
    # The front ends are safe Rust, so they need no sanitizer, and stable Rust will do.
    cargo fuzz run --sanitizer none --debug-assertions --release "${target/3cad/cad}" "$corpus" -- \
        -max_total_time="$seconds" -max_len=2000 -timeout=20 -dict=fuzz/words.dict -verbosity=0 -print_final_stats=1
done
