title: An old event with no status is not ongoing at a later date
runs:
  - to: [sdtm]
    knownFault: An event of 2021 and a pneumonia of 2009 are ONGOING at a visit in 2024.
    rows:
      ae.csv: [{AETERM: Nausea}]
      mh.csv: [{MHTERM: Pneumonia}]
    dataLacks: ["ONGOING,2024-05-02"]
