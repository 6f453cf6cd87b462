title: A mapped row has its state in FHIR, and gains no reason or category that the form lacks
runs:
  - to: [fhir]
    dataLacks: [neuromuscular]
    elements:
      Procedure/status: [in-progress]
      Observation/dataAbsentReason/coding/*/code: [not-performed]
      Observation/bodySite/text: [KNEE JOINT]
  - to: [sdtm]
    dataLacks: [not-performed, NEUROMUSCULAR]
    rows:
      lb.csv: [{LBTESTCD: ALT, LBSTAT: NOT DONE}]
      rs.csv: [{RSORRES: PD, RSEVAL: INVESTIGATOR}]
