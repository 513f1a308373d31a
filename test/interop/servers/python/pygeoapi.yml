server:
  bind: { host: 127.0.0.1, port: "${PORT}" }
  url: http://127.0.0.1:${PORT}
  mimetype: application/json; charset=UTF-8
  encoding: utf-8
  languages: [en-US]
  limits: { default_items: 5, max_items: 50 }
  map: { url: "http://127.0.0.1:${PORT}/tiles/{z}/{x}/{y}.png", attribution: none }
  manager: { name: TinyDB, connection: jobs.json, output_dir: . }

logging:
  level: ERROR

# pygeoapi requires all of these. Each address is its own, so that a crawl never leaves the machine.
metadata:
  identification:
    title: Places
    description: Places to test with
    keywords: [places]
    keywords_type: theme
    terms_of_service: http://127.0.0.1:${PORT}/
    url: http://127.0.0.1:${PORT}/
  license: { name: MIT, url: "http://127.0.0.1:${PORT}/" }
  provider: { name: relway, url: "http://127.0.0.1:${PORT}/" }
  contact: { name: relway }

resources:
  places:
    type: collection
    title: Places
    description: Points along a line
    keywords: [places]
    extents:
      spatial: { bbox: [-180, -90, 180, 90] }
    providers:
      - { type: feature, name: TinyDB, data: places.json, id_field: id, editable: true }
  hello-world:
    type: process
    processor: { name: HelloWorld }
