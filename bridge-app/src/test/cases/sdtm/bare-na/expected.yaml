title: Without quotation marks, NA is missing throughout a study from R, except where it is plainly a term
runs:
  - to: [sdtm]
    rows:
      ae.csv: [{AETERM: Rash, AEOUT: ""}]
      cm.csv: [{CMTRT: ASPIRIN, CMDOSE: ""}]
      lb.csv: [{LBTESTCD: "NA", LBORRES: "140", LBDTC: ""}]
      rs.csv: [{RSSEQ: "1", RSORRES: "NA", RSSTAT: ""}, {RSSEQ: "2", RSORRES: "", RSSTAT: NOT DONE}]
    onlyFindings:
      - {code: na-guessed, file: ae.csv, message: read as missing}
      - {code: na-reading, file: cm.csv, message: read as missing}
      - {code: na-reading, file: lb.csv, message: In LBTESTCD it is a term}
      - {code: na-reading, file: rs.csv, message: RSORRES it is a term}
  - to: [fhir]
    resources: {MedicationStatement: 1}
    dataLacks: ['"text":"NA"']
