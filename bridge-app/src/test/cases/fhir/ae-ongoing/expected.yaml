title: An old event with no status is not ongoing at a later date
runs:
  - to: [sdtm]
    rows:
      ae.csv: [{AETERM: Nausea}]
      mh.csv: [{MHTERM: Pneumonia}]
    dataLacks: ["ONGOING,2024-05-02"]
