"""How long the language server takes to answer, on a program of 5,000 lines.

Each request comes straight after an edit, as it does while typing, so its time includes checking the file again.
Usage: python3 benches/lsp.py target/release/ff3dc
"""

import json
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

LINES = 5000
ROUNDS = 15
URI = "file:///large.ff3d"

FUNCTION = """\
// Draws coil number {n}.
float coil{n}(int turns, float size) {{
    float total = 0.0;
    setPenColor(({shade}, 128, 40));
    for (int i = 0; i < turns; i++) {{
        if (i % 3 == 0 && size > 0.5) {{
            forward(size * growth + sin(float(i) * 12.0));
        }} else {{
            rotate("left", 25);
        }}
        total += length(getPos()) / 2.0;
    }}
    return total + coil{previous}(turns - 1, size * growth);
}}

"""

# The call on its second line is where the edits and the requests go.
HEAD = """\
void main() {
  forward(growth * 1.0);
}

float growth = 0.9;
"""
ON_GROWTH = {"line": 1, "character": 12}
NUMBER = {"line": 1, "character": 19}

CAPABILITIES = {
    "textDocument": {
        "completion": {"completionItem": {"snippetSupport": True, "documentationFormat": ["markdown"]}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
    }
}

# Each with what it needs besides the document and the position.
REQUESTS: dict[str, tuple[str, dict[str, Any]]] = {
    "completion": ("completion", {}),
    "hover": ("hover", {}),
    "signature help": ("signatureHelp", {}),
    "definition": ("definition", {}),
    "references": ("references", {"context": {"includeDeclaration": True}}),
    "rename": ("rename", {"newName": "ratio"}),
    "symbols": ("documentSymbol", {}),
    "colours": ("documentColor", {}),
    "quick fixes": ("codeAction", {"range": {"start": NUMBER, "end": NUMBER}, "context": {"diagnostics": []}}),
    "formatting": ("formatting", {"options": {"tabSize": 4, "insertSpaces": True}}),
}


def program() -> str:
    count = LINES // FUNCTION.count("\n")
    return HEAD + "".join(FUNCTION.format(n=n, previous=max(n - 1, 0), shade=n % 256) for n in range(count))


class Editor:
    def __init__(self, server: "subprocess.Popen[bytes]") -> None:
        assert server.stdin and server.stdout
        self.input, self.output = server.stdin, server.stdout
        self.version = 0
        self.number = "1.0"

    def send(self, *messages: dict[str, Any]) -> None:
        contents = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages]
        self.input.write(b"".join(b"Content-Length: %d\r\n\r\n%b" % (len(content), content) for content in contents))
        self.input.flush()

    def receive(self) -> tuple[Any, float]:
        """The next message, and when its last byte came."""
        length = int(self.output.readline().split(b":")[1])
        self.output.readline()
        content = self.output.read(length)
        arrival = time.perf_counter()
        return json.loads(content), arrival

    def edit(self, number: str) -> dict[str, Any]:
        end = {**NUMBER, "character": NUMBER["character"] + len(self.number)}
        self.version += 1
        self.number = number
        changes = [{"range": {"start": NUMBER, "end": end}, "text": number}]
        document = {"uri": URI, "version": self.version}
        return {"method": "textDocument/didChange", "params": {"textDocument": document, "contentChanges": changes}}

    def time_diagnostics(self) -> float:
        """Puts a misspelt name in the number's place, which is an error, or a float again."""
        start = time.perf_counter()
        self.send(self.edit("1.0" if self.number == "Pi" else "Pi"))
        message, arrival = self.receive()
        errors = [found for found in message["params"]["diagnostics"] if found["severity"] == 1]
        assert len(errors) == (self.number == "Pi"), message
        return arrival - start

    def time_request(self, method: str, params: dict[str, Any]) -> float:
        params = {"textDocument": {"uri": URI}, "position": ON_GROWTH, **params}
        start = time.perf_counter()
        self.send(self.edit("Pi"), {"id": self.version, "method": f"textDocument/{method}", "params": params})
        # The edit's diagnostics come too, before or after the response.
        replies = [self.receive(), self.receive()]
        response, arrival = next(reply for reply in replies if "id" in reply[0])
        assert response.get("result"), response
        return arrival - start


def median_milliseconds(timed: Callable[..., float], *arguments: object) -> float:
    return 1000 * statistics.median(timed(*arguments) for _ in range(ROUNDS))


def measure(ff3dc: Path) -> dict[str, float]:
    """The median milliseconds from an edit to each kind of answer."""
    with subprocess.Popen([ff3dc.resolve(), "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        editor = Editor(server)
        editor.send({"id": 0, "method": "initialize", "params": {"capabilities": CAPABILITIES}})
        editor.receive()
        document = {"uri": URI, "languageId": "firefly3d", "version": 0, "text": program()}
        opened = {"method": "textDocument/didOpen", "params": {"textDocument": document}}
        editor.send({"method": "initialized", "params": {}}, opened)
        editor.receive()
        times = {"diagnostics": median_milliseconds(editor.time_diagnostics)}
        times |= {name: median_milliseconds(editor.time_request, *request) for name, request in REQUESTS.items()}
        editor.send({"id": -1, "method": "shutdown"}, {"method": "exit"})
        editor.receive()
    return times


if __name__ == "__main__":
    for kind, milliseconds in measure(Path(sys.argv[1])).items():
        print(f"{kind:<16}{milliseconds:7.1f} ms")
