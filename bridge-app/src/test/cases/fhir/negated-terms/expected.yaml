title: A negation drops no diagnosis and invents none, and family history is not the subject's
runs:
  - to: [sdtm]
    sameVia: [fhir]
    subjects: {written: 1, withheld: 3}
    rows:
      dm.csv: [{SEX: F}]
      mh.csv:
        - {MHTERM: "No evidence of cardiac involvement in myotonic dystrophy", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "NKDA (latex sensitivity) (allergy or intolerance)", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "No evidence of disease after thyroid cancer", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "Ausschluss Schlafapnoe bei Myotoner Dystrophie", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "Kein Vorhofflimmern", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "Patient has no dysphagia", MHENRTPT: "", MHSTAT: ""}
        - {MHTERM: "Non-Hodgkin lymphoma", MHENRTPT: "ONGOING", MHSTAT: ""}
        - {MHTERM: "No-reflow phenomenon", MHENRTPT: "ONGOING", MHSTAT: ""}
        - {MHTERM: "Absence epilepsy", MHENRTPT: "ONGOING", MHSTAT: ""}
        - {MHTERM: "Diabetes without complications", MHENRTPT: "ONGOING", MHSTAT: ""}
        - {MHTERM: "Neuropathy, not otherwise specified", MHENRTPT: "ONGOING", MHSTAT: ""}
        - {MHTERM: Ptosis, MHENRTPT: "", MHSTAT: NOT DONE}
      apmh.csv: [{SREL: RELATIVE}]
      cm.csv:
        - {CMTRT: NO inhalation, CMENRTPT: ONGOING}
        - {CMTRT: Not taking mexiletine regularly, CMENRTPT: ""}
      pr.csv: []
      dx.csv: [{DXTRT: No loop recorder}]
    dataLacks: [No pacemaker]
    findings:
      - {code: negated-term, field: Condition}
      - {code: negated-term, field: Device}
      - {code: family-history-condition}
  - to: [redcap]
    options: [--study, $CASE/everyone.yaml]
    subjects: {written: 4}
    someRows:
      records.csv: [{redcap_repeat_instrument: rarelink_5_disease}, {snomedct_64572001_ordo: "ORPHA:273"}]
    dataLacks: [Z82]
  - to: [fhir]
    options: [--study, $CASE/everyone.yaml]
    elements:
      Patient/extension/*/valueCoding/code: ["ORPHA:273"]
