title: A drug that is coded only in an ingredient has its row
runs:
  - to: [sdtm]
    knownFault: An ingredient that refers to another Medication is not followed, so mexiletine has no row.
    rows:
      cm.csv: [{CMTRT: metformin}, {CMTRT: mexiletine}]
