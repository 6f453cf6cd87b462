title: A visit's diagnosis has the visit's date as its date of collection
runs:
  # The source does not say when it began, so it has no start and is no new event.
  - to: [sdtm]
    rows:
      mh.csv: [{MHTERM: Atrial fibrillation, MHCAT: ENCOUNTER DIAGNOSIS, MHDTC: "2024-05-02", MHDY: "1575", MHSTDTC: ""}]
