title: A repeat count and a copy number in the shape of HL7's genomics guide are results
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    someRows:
      gf.csv:
        - {GFSYM: DMPK, GFTESTCD: VNTR, GFORRES: "457", GFSTAT: ""}
        - {GFSYM: SMN1, GFORRES: "0", GFSTAT: ""}
