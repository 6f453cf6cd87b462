title: Of several LOINC codes, the one that chose the test is written
runs:
  - to: [sdtm]
    knownFault: VSLOINC is the heading 8716-3.
    rows:
      vs.csv: [{VSTESTCD: TEMP, VSLOINC: "8310-5"}]
