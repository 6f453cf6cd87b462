title: A denial of diagnoses denies the comments too, and a ward's dose is no study exposure
runs:
  - to: [sdtm]
    rows:
      ex.csv: [{EXTRT: MEXILETINE}]
      cm.csv: [{CMTRT: HEPARIN}]
      co.csv: []
    lacks: [Cataract]
