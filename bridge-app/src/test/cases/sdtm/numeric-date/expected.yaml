title: A number with a SAS date format is a day, not a year
runs:
  - to: [sdtm]
    rows:
      ae.csv:
        - {AETERM: HEADACHE, AESTDTC: "2024-01-31"}
        - {AETERM: FALL, AESTDTC: "1965-07-12"}
