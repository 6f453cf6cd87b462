title: A repeat count and a copy number in the shape of HL7's genomics guide are results
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      gf.csv:
        - {GFSYM: DMPK, GFTESTCD: VNTR, GFTSTDTL: NUMBER OF CTG REPEATS, GFORRES: "457", GFSTRESN: "457", GFORRESU: "", GFSTAT: ""}
        - {GFSYM: SMN1, GFTESTCD: CPNUMVAR, GFTSTDTL: NUMBER OF GENE COPIES, GFORRES: "0", GFSTRESN: "0", GFORRESU: "", GFSTAT: ""}
  - to: [redcap]
    via: [sdtm]
    someRows:
      records.csv:
        - {redcap_repeat_instrument: dm1_ctg_repeat, dm1_ctg_repeats: "457", dm1_ctg_date: "2024-05-02"}
    dataLacks: ["HGNC:11117"]
