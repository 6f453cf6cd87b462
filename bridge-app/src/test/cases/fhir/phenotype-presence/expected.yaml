title: A component says whether a phenotype is present
runs:
  - to: [sdtm]
    knownFault: Present and absent both become NOT DONE.
    rows:
      mh.csv:
        - {MHTERM: Myotonia, MHOCCUR: "Y", MHSTAT: ""}
        - {MHTERM: Cataract, MHOCCUR: "N", MHSTAT: ""}
