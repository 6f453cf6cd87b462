title: The coding that a user chose comes first, and a heading last
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      vs.csv:
        - {VSTEST: Height, VSLOINC: "8302-2"}
        - {VSTEST: Calf, VSLOINC: ""}
        - {VSTEST: Thigh, VSLOINC: ""}
        - {VSTEST: Head Circumference, VSLOINC: "9843-4"}
      mh.csv: [{MHTERM: Sugar}]
