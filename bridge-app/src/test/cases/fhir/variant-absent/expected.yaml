title: GF alone says that a variant is absent, and no target shows it as found
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      gf.csv:
        - {GFSYM: SCN4A, GFTSTDTL: PREDICTED CODING SEQUENCE CHANGE, GFORRES: "NM_000334.4:c.3917G>A", GFSTRESC: "NM_000334.4:c.3917G>A", GFPVRID: ""}
        - {GFSYM: CLCN1, GFTSTDTL: DETECTION, GFORRES: ABSENT, GFSTRESC: ABSENT, GFPVRID: "NM_000083.3:c.2680C>T"}
  - to: [cdash]
    someRows:
      gf.csv:
        - {GFSYM: CLCN1, GFORRES: ABSENT}
  - to: [redcap]
    via: [sdtm]
    holds: ["c.3917G>A"]
    dataLacks: ["c.2680C>T"]
