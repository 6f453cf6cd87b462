title: A record id that R wrote as 1e+05 is 100000
runs:
  # A refusal that names the id would be right too. The error is the cell NA.
  - to: [sdtm]
    knownFault: The text 1e+05 becomes the subject's id.
    status: 1
    rows:
      dm.csv: [{SUBJID: "99999"}, {SUBJID: "100000"}, {SUBJID: "100001"}]
