title: An old event with no status is not ongoing at a later date
runs:
  - to: [sdtm]
    rows:
      ae.csv: [{AETERM: Nausea, AESTDTC: "2021-02-03", AEENRTPT: "", AEENTPT: ""}]
      mh.csv: [{MHTERM: Pneumonia, MHSTDTC: "2009-02-01", MHENRTPT: "", MHENTPT: ""}]
