title: Completion becomes one disposition event, and comes back
runs:
  - to: [sdtm]
    sameVia: [fhir]
    subjects: {written: 3}
    rows:
      ds.csv:
        - {USUBJID: S-1, DSTERM: COMPLETED, DSDECOD: COMPLETED, DSCAT: DISPOSITION EVENT, DSSTDTC: "2025-01-10"}
        - {USUBJID: S-2, DSTERM: Moved abroad, DSDECOD: WITHDRAWAL BY SUBJECT, DSCAT: DISPOSITION EVENT, DSSTDTC: "2024-05-01"}
        - {USUBJID: S-3, DSTERM: DEATH, DSDECOD: DEATH, DSCAT: DISPOSITION EVENT, DSSTDTC: "2024-06-01"}
  - via: [fhir]
    to: [redcap]
    rows:
      records.csv:
        - {dm1_completion_outcome: dm1_completed, dm1_completion_date: "2025-01-10", dm1_completion_details: ""}
        - {dm1_completion_outcome: dm1_left_by_subject, dm1_completion_date: "2024-05-01", dm1_completion_details: Moved abroad}
        - {dm1_completion_outcome: dm1_death, dm1_completion_date: "2024-06-01", dm1_completion_details: ""}
  - via: [sdtm]
    to: [redcap]
    dataLacks: [dm1_completion]
  - before: [dictionary, --out, $WORK/dictionary.csv]
    via: [sdtm]
    to: [redcap]
    options: [--dictionary, $WORK/dictionary.csv]
    someRows:
      records.csv:
        - {dm1_completion_outcome: dm1_completed, dm1_completion_date: "2025-01-10"}
        - {dm1_completion_outcome: dm1_left_by_subject, dm1_completion_details: Moved abroad}
