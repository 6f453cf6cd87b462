title: A drug that is coded only in an ingredient has its row
runs:
  - to: [sdtm]
    rows:
      cm.csv: [{CMTRT: metformin}, {CMTRT: mexiletine}]
    someRows:
      suppcm.csv: [{QNAM: CMSRCCD, QVAL: C01BB02}, {QNAM: CMSRCCD, QVAL: A10BA02}]
    noFindings: [unresolved-medication]
