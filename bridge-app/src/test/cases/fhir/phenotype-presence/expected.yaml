title: A component says whether a phenotype is present
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      mh.csv:
        - {MHTERM: Myotonia, MHOCCUR: "Y", MHSTAT: ""}
        - {MHTERM: Cataract, MHOCCUR: "N", MHSTAT: ""}
