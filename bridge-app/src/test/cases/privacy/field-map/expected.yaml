title: The field map withholds and omits fields and boxes, and no target lets an identifier out
runs:
  - to: [fhir, sdtm]
    holds: [Likes Marmalade, "8005", "1980-03"]
    lacks: [HOSP77123, Zephyrine, "1980-03-17", Quillfeather, Ambleside]
    fates: {q1: withheld, q2: withheld, q3___1: kept, q3___2: withheld, q3___3: withheld, c1: withheld, c3: withheld, bd: withheld, first: generalised}
    onlyFindings:
      - {code: mapped-field-withheld, field: doc, setting: "In study.yaml: notIdentifiers."}
      - {code: mapped-field-withheld, field: town}
  - to: [redcap]
    via: [fhir]
    rows:
      records.csv: [{q3___1: "1", q3___2: "", q3___3: "", q2: ""}]
