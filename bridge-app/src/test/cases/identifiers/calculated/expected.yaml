title: Nothing that is worked out from an identifier gives it back
runs:
  - to: [sdtm, fhir]
    lacks:
      - "Maelys"
      - "Brandtner"
      - "1971-05-23"
      - "1989-05-23"
      - "19289"
      - "52.8"
    fates:
      label: withheld
      adult_on: withheld
      age_days: withheld
      bd: withheld
      age: generalised
      bm: kept
      "by": kept
      visit: kept
