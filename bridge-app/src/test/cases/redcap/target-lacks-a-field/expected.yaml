title: A field that the target project lacks is reported, and gets no column
runs:
  - via: [fhir]
    to: [redcap]
    options: [--dictionary, $CASE/target-dictionary.csv]
    rows:
      records.csv: [{age: "41"}]
    dataLacks: [wt]
    onlyFindings: [{code: no-such-field, field: wt}]
