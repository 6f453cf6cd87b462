title: A name is found within Japanese text
runs:
  - to: [sdtm, fhir]
    subjects: {written: 1}
    lacks: [佐々木, 由美子, に説明した, D-control]
    findings: [{code: identifier-in-text, line: "3"}, {code: identifier-in-text, line: "4"}]
