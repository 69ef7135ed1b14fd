"""Imports a scene or a program, and prints how long that took: load FILE."""

import json
import time
from pathlib import Path

from importing import import_scene, script_arguments

start = time.perf_counter()
import_scene(Path(script_arguments()[0]))
print("FACTS", json.dumps({"seconds": time.perf_counter() - start}))
