title: GF alone says that a variant is absent
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    someRows:
      gf.csv:
        - {GFSYM: SCN4A, GFORRES: "NM_000334.4:c.3917G>A"}
        - {GFSYM: CLCN1, GFSTRESC: ABSENT}
