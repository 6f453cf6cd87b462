title: A study's own patterns, words and exceptions count
runs:
  - to: [fhir]
    options: [--mappings, $CASE/mappings]
    fates: {v1: withheld, v2: withheld, v3: kept}
