title: Absence is known by its codes and its words, and what only sounds like it stays
runs:
  - to: [sdtm]
    sameVia: [fhir]
    subjects: {written: 1, withheld: 1}
    rows:
      mh.csv:
        - {MHTERM: Myotonic dystrophy}
        - {MHTERM: Cramps}
        - {MHTERM: No history of asthma}
        - {MHTERM: "Syncope, no known cause"}
        - {MHTERM: No history of stroke but migraine}
        - {MHTERM: Sepsis not ruled out}
        - {MHTERM: Unknown}
      cm.csv: [{CMTRT: No-Spa}]
      apmh.csv: [{MHTERM: Cataract}]
      pr.csv: []
      ae.csv: []
    dataLacks: [NKDA, no-immunization-info, no-known-devices]
    noFindings: [clinical-values-unmapped]
  - to: [redcap]
    dataLacks: ["MONDO:0004979", "787480003", No known, No adverse]
