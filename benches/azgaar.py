"""Makes exports in the form of Azgaar's generator, for the benchmarks."""

import json
import math
import random
from typing import Any


def azgaar_export(columns: int, towns: int) -> str:
    """An export in the form of Azgaar's, of an oval island with so many cells across the sheet.

    Like a real one, it is mostly lists that an import skips.
    """
    draw, rows, step = random.Random(1), columns * 9 // 16, 1920 / columns

    def cell(index: int) -> dict[str, Any]:
        x, y = (index % columns + draw.uniform(0.2, 0.8)) * step, (index // columns + draw.uniform(0.2, 0.8)) * step
        inland = 1 - math.hypot(x / 960 - 1, y / 540 - 1) / 0.8
        height = round(20 + 70 * inland * abs(inland) * (1 + 0.15 * math.sin(x / 60) * math.sin(y / 45)))
        height = max(height, 20) if inland > 0 else min(height, 19)
        province = 1 + int(x / 96) + 20 * int(y / 90)
        state = 1 + int(x / 192) if inland > 0 else 0
        owners = {"state": state, "culture": state, "province": province}
        return {"i": index, "p": [x, y], "h": height, "biome": 1 + int(y / 100), **owners}

    cells = [cell(index) for index in range(columns * rows)]

    def on_land(indices: range) -> list[int]:
        return [index for index in indices if cells[index]["h"] >= 20]

    def name() -> str:
        return "".join(draw.choice("bdklmnrstv") + draw.choice("aeiou") for _ in range(3)).title()

    def burg(index: int) -> dict[str, Any]:
        (x, y), state = cells[index]["p"], cells[index]["state"]
        return {"name": name(), "x": x, "y": y, "cell": index, "state": state, "population": draw.uniform(0.5, 20)}

    def river(column: int, direction: int) -> dict[str, Any]:
        """From the middle row to the sea."""
        course = on_land(
            range((rows // 2 + direction) * columns + column, len(cells) * (direction > 0), direction * columns)
        )
        return {"name": name(), "cells": course + [index + direction * columns for index in course[-1:]]}

    def route(row: int) -> dict[str, Any]:
        stops = on_land(range(row * columns, (row + 1) * columns))
        return {"group": "trails", "points": [[*cells[index]["p"], index] for index in stops]}

    vertex = {"p": [948.2862127448811, 535.21183929878], "v": [11020, 11021, 11022], "c": [2962, 2844, 2843]}
    pack = {
        "cells": cells,
        "vertices": [vertex] * (8 * len(cells)),
        "burgs": [0, *map(burg, draw.sample(on_land(range(len(cells))), towns))],
        "states": [{"name": name()} for _ in range(11)],
        "cultures": [{"name": name(), "base": index} for index in range(11)],
        "provinces": [0, *({"name": name(), "state": 1 + index % 20 // 2} for index in range(240))],
        "rivers": [river(column, way) for column in range(0, columns, columns // 100) for way in (-1, 1)],
        "routes": [route(row) for row in range(0, rows, 2)],
    }
    bases = [{"b": ",".join(name() for _ in range(200))} for _ in range(11)]
    info = {"mapName": "Oval", "seed": "42", "width": 1920, "height": 1080}
    units = {"distanceUnit": "km", "distanceScale": 2, "heightExponent": "2"}
    return json.dumps({"info": info, "settings": units, "pack": pack, "nameBases": bases})
