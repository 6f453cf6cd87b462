title: Checkbox columns show which missing data codes a project has
runs:
  - to: [sdtm]
    knownFault: The code -999 is a repeat count and a choice, and UNK is rejected.
    findings: [{message: missingDataCodes}]
    someRows:
      qs.csv: [{QSSPID: ctg, QSSTRESN: "450"}]
    dataLacks: [",-999,-999,", ",_999,"]
