title: A subject who is marked as withdrawn from a study is warned of
runs:
  - to: [fhir]
    onlyFindings: [{code: subject-marked-withdrawn, line: "3", subject: "0FB071689BD31D0895CD"}]
    elements:
      Patient/identifier/0/value: ["0FB071689BD31D0895CD"]
    resources: {ResearchSubject: 0}
    values: {unmapped: 3}
