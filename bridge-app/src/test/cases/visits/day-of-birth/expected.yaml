title: A visit on the day of birth loses its day, and a table's field keeps its own place
runs:
  - to: [sdtm, fhir]
    lacks: ["2020-03-17"]
    someRows:
      sv.csv: [{VISITNUM: "2", SVSTDTC: "2021-03-20"}]
      gf.csv: [{GFORRES: "1600", GFDTC: "2021-03-20"}]
