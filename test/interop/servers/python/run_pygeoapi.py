"""Serves pygeoapi under Flask on the given port, from new data in the current folder."""

import os
import sys
from pathlib import Path

from pygeoapi.openapi import generate_openapi_document
from tinydb import TinyDB

port = sys.argv[1]
config = Path(__file__).with_name("pygeoapi.yml")
os.environ.update(PORT=port, PYGEOAPI_CONFIG=str(config), PYGEOAPI_OPENAPI="openapi.yml")

with TinyDB("places.json") as places:
    places.insert_multiple(
        {
            "id": f"place-{number}",
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [number, 50.5]},
            "properties": {"name": f"Place {number}", "visitors": 100 * number},
        }
        for number in range(1, 13)
    )
Path("openapi.yml").write_text(generate_openapi_document(config, "yaml"))

# This import reads the variables and the files above.
from pygeoapi.flask_app import APP

APP.run(host="127.0.0.1", port=int(port))
