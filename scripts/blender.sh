#!/usr/bin/env bash
# Runs a script in headless Blender: blender.sh render|describe|load|PATH.py ARGUMENTS...
set -euo pipefail

blender=$(command -v "${BLENDER:-blender}") || {
    echo "Blender is not installed; 'make setup-tests' installs it" >&2
    exit 1
}
script=$1
[[ $script == *.py ]] || script="$(dirname "$0")/blender/$1.py"
shift
# A distribution's Blender takes the first Python on the PATH for its own.
PATH=/usr/bin:/bin:$PATH PYTHONDONTWRITEBYTECODE=1 exec "$blender" --background --factory-startup -noaudio \
    --python-exit-code 1 --python-expr "import sys; sys.path.insert(0, sys.argv[sys.argv.index('--python') + 1] \
.rpartition('/')[0])" --python "$script" -- "$@"
