title: A device is known by its words, and never by its serial number
runs:
  - to: [sdtm, fhir]
    lacks: ["123456", "200461", 77QX410, Defibrillator]
    holds: [5076-52]
    rows:
      dx.csv: [{DXTRT: Pacemaker}, {DXTRT: Lead}, {DXTRT: Ventilator}, {DXTRT: Wheelchair}]
    sameVia: [fhir]
