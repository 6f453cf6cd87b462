title: A mapped date that equals the birth date is cut in any variable or qualifier, whole or in parts
runs:
  - to: [sdtm, fhir]
    holds: ["2001-03-04", "2002-04-05", "2003-05-06", "2004-06-07"]
    lacks: ["1961-06-18"]
