title: GF alone says that a variant is absent
runs:
  - to: [sdtm]
    knownFault: The absent variant reads as found, unless one looks in SUPPGF.
    someRows:
      gf.csv:
        - {GFSYM: SCN4A, GFORRES: "NM_000334.4:c.3917G>A"}
        - {GFSYM: CLCN1, GFSTRESC: ABSENT}
