title: A visit's diagnosis has the visit's date as its date of collection
runs:
  # The visit is after the reference date, so the diagnosis is a clinical event.
  - to: [sdtm]
    knownFault: The diagnosis becomes medical history with no date.
    rows:
      ce.csv: [{CETERM: Atrial fibrillation, CEDTC: "2024-05-02"}]
      mh.csv: []
