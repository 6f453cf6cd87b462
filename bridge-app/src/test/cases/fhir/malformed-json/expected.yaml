title: Malformed JSON is refused by its line, without its text
runs:
  - to: [fhir]
    status: 2
    says: ["cut.json:3"]
    lacks: [Quixley]
