title: A condition whose end or status could not be read is neither ongoing nor present
runs:
  - to: [sdtm]
    rows:
      mh.csv:
        - {MHTERM: Diabetes, MHSTAT: "", MHENRTPT: ""}
        - {MHTERM: Asthma, MHSTAT: NOT DONE, MHENRTPT: ""}
