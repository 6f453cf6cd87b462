title: Of several LOINC codes, the one that chose the test is written
runs:
  - to: [sdtm]
    rows:
      vs.csv: [{VSTESTCD: TEMP, VSLOINC: "8310-5"}]
