title: No other word in a label cancels a name or a birth date
runs:
  - to: [sdtm, fhir]
    lacks:
      - "Ottilie Marchetti"
      - "Jasper Quill"
      - "Corin Vale"
      - "1981-03-15"
      - "1982-04-16"
      - "1984-06-19"
      - "Ansel Rook"
      - "Isolde Fenn"
    fates:
      v1: withheld
      v2: withheld
      v3: withheld
      v4: generalised
      dob: generalised
      dateofbirth: generalised
      v5: withheld
      v6: withheld
