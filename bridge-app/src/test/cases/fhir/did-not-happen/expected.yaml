title: What did not happen is no event in SDTM
runs:
  - to: [sdtm]
    rows:
      mh.csv: [{MHTERM: Asthma, MHOCCUR: ""}]
      cm.csv: [{CMTRT: Aspirin, CMOCCUR: ""}]
      pr.csv: []
