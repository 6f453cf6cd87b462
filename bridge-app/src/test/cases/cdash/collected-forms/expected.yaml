title: CDASH forms are read as sites fill them in
runs:
  # Sites that share a SUBJID are never merged. What ended, or may have, is not ongoing.
  - to: [sdtm]
    status: 1
    rows:
      dm.csv: [{USUBJID: X-01-001, SEX: F}, {USUBJID: X-002, SEX: M}]
      ae.csv:
        - {USUBJID: X-01-001, AESEQ: "1", AETERM: Headache, AEENRTPT: ONGOING}
        - {USUBJID: X-002, AESEQ: "1", AETERM: Cough, AEENRTPT: BEFORE}
        - {USUBJID: X-002, AESEQ: "2", AETERM: Fever, AEENRTPT: ""}
    onlyFindings:
      - {code: subject-site-unclear}
      - {code: invalid-date, value: 31-FEB-2024, message: DD-MMM-YYYY}
    lacks: ["2024-02-31"]
  # Answers in words reach their elements.
  - to: [fhir]
    status: 1
    resources: {Condition: 1}
    elements:
      Condition/code/text: [Diabetes]
      Condition/verificationStatus/coding/0/code: [refuted]
      MedicationStatement/status: [not-taken]
      Patient/gender: [female, male]
      AdverseEvent/severity/coding/0/code: [mild, severe, mild]
      AdverseEvent/seriousness/coding/0/code: [Non-serious, Serious, Non-serious]
    onlyFindings: [{code: invalid-occurrence}]
