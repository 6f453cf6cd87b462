title: A clinical word is no name, and takes no note with it
runs:
  - to: [sdtm, fhir]
    holds:
      - "Syncope"
      - "Amoxicillin"
      - "affected"
      - "Syncope with AV block"
      - "Left hand more affected than right"
    fates:
      ae_name: kept
      abx: kept
      chutes: kept
      mother: kept
      dx: kept
      notes: kept
