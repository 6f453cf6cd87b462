title: Names and insurance numbers in Observations are withheld
runs:
  - to: [sdtm, fhir]
    lacks:
      - "Trevelyan"
      - "Fairweather"
      - "XQZ7741902"
      - "A123456780"
      - "Odile"
    fates: {Observation: withheld}
