title: A number with a SAS date format is a day, not a year
runs:
  # Rejecting both dates would be right too.
  - to: [sdtm]
    knownFault: Day 2019 is read as the year 2019, and the other date is rejected.
    rows:
      ae.csv:
        - {AETERM: HEADACHE, AESTDTC: "2024-01-31"}
        - {AETERM: FALL, AESTDTC: "1965-07-12"}
