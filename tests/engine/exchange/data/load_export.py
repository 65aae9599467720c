"""Loads an export as a user would. Prints the loop's and each block's response at s = 0.7j, then the title."""

import json
import runpy
import sys
from pathlib import Path
from typing import Any

import numpy as np
from scipy.io import loadmat

S = 0.7j


def unpacked(value: Any) -> Any:
    if value.dtype.names:
        return {name: unpacked(value[name][0, 0]) for name in value.dtype.names}
    return value.item() if value.dtype.kind == "U" and value.size == 1 else value


def load(file: Path) -> Any:
    if file.suffix == ".py":
        return runpy.run_path(str(file))
    if file.suffix == ".json":
        return json.loads(file.read_text(encoding="utf-8"))
    data = {key: unpacked(value) for key, value in loadmat(file).items() if not key.startswith("__")}
    return data | {"A": np.moveaxis(data["A"], 2, 0)}


def block_response(model: Any) -> complex:
    a, b, c, d = (np.array(model[key]) for key in "ABCD")
    g = c @ np.linalg.solve(S * np.eye(len(a)) - a, b) + d
    ahead = np.diag(np.exp(S * np.ravel(model["tau"])))
    return complex(g[0, 0] + g[0, 1:] @ np.linalg.solve(ahead - g[1:, 1:], g[1:, 0]))


def main() -> None:
    data = load(Path(sys.argv[1]))
    pencil = S * np.array(data["E"]) - np.tensordot(np.exp(-S * np.ravel(data["tau"])), data["A"], 1)
    loop = (data["C"] @ np.linalg.solve(pencil, data["B"]))[0, 0]
    for value in [loop, *(block_response(block["model"]) for block in data["controller"].values())]:
        print(f"{value.real:.17g} {value.imag:.17g}")
    print(f"{np.ravel(data['controller']['it_s']['Kp'])[0]:.17g}", flush=True)
    sys.stdout.buffer.write(data["project_title"].encode())


if __name__ == "__main__":
    main()
