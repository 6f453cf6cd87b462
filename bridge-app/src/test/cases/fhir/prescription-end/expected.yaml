title: A prescription's validity period is carried, and an expired order is not ongoing
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      cm.csv:
        - {CMSEQ: "1", CMTRT: mexiletine, CMSTDTC: "2024-01-08", CMENRTPT: BEFORE}
        - {CMSEQ: "2", CMTRT: modafinil, CMSTDTC: "2024-01-08", CMENRTPT: ""}
    someRows:
      suppcm.csv:
        - {IDVARVAL: "1", QNAM: CMVALEN, QVAL: "2024-01-20"}
        - {IDVARVAL: "2", QNAM: CMVALST, QVAL: "2024-01-08"}
        - {IDVARVAL: "2", QNAM: CMVALEN, QVAL: "2024-01-20"}
