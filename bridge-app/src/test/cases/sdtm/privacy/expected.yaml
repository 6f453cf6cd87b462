title: The privacy rules hold in comments, relationships, devices and associated persons
runs:
  - to: [fhir, sdtm]
    subjects: {written: 1, withheld: 1}
    dataLacks: [GONE, quarrel, alpacas, HANDED OVER, llama]
    lacks: [QX-77, QX773, monitor@, "1980-05-17", 17 May, "1955-11-23", "1966-07-19", Quarles]
    holds: [Ventilator, bicycle, freezer, SHIPPED, "1955-11", "1966-07"]
  - to: [sdtm]
    rows:
      relsub.csv: []
      dr.csv: []
      pooldef.csv: [{POOLID: P1, USUBJID: T-STAYS}]
      ex.csv: [{EXSTDTC: "1980-05"}]
    findings: [{code: related-subject-absent}]
  - to: [fhir, sdtm]
    options: [--study, $CASE/withhold.yaml]
    lacks: [bicycle, freezer]
    holds: [Ventilator, VITAMIN K, P1]
