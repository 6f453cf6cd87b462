title: Text, birth dates and ages that a field map gives a variable follow the rules as they would without
runs:
  - to: [fhir, sdtm, redcap]
    holds: [Headache, faintly cloudy, Went home early, Prefers mornings, Lay down awhile]
    lacks: [uillfeather, QUILLFEATHER, "17.03.1980", "1980-03-17", third of May]
    findings: [{code: birth-date-unreadable, field: q1}, {code: identifier-in-text}]
  - to: [sdtm]
    someRows:
      dm.csv: [{SUBJID: "1", BRTHDTC: "1980-03", AGE: "3", AGEU: YEARS}]
    fates: {q2: generalised, q3: withheld}
    sameVia: [fhir]
  - to: [redcap]
    someRows:
      records.csv: [{record_id: "1", q2: ""}]
  - to: [fhir, sdtm]
    options: [--study, $CASE/withhold.yaml]
    holds: [Headache]
    lacks: [faintly cloudy, Went home early, Prefers mornings, Lay down awhile]
