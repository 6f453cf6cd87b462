title: An inflected name, a birth date in words and a respaced number are withheld, and results pass
runs:
  - to: [sdtm, fhir]
    lacks: [Kowalskiej, marca, "601702803", "44051401359"]
    holds: [Annual review, "CTG 650 700 850", "rs104894229"]
