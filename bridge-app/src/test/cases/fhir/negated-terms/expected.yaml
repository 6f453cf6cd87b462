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
        - {MHTERM: "Epilepsy", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "Myotonic dystrophy, inherited from mother", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "FH (familial hypercholesterolaemia)", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "Suspected apnoea", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "V.a. Katarakt", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "?Gout", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "Asthma?", MHENRTPT: ONGOING, MHSTAT: ""}
        - {MHTERM: "Myopathy, heart involved?", MHENRTPT: ONGOING, MHSTAT: ""}
      apmh.csv: [{SREL: RELATIVE}]
      cm.csv:
        - {CMTRT: NO inhalation, CMENRTPT: ONGOING}
        - {CMTRT: Not taking mexiletine regularly, CMENRTPT: ""}
        - {CMTRT: "NO", CMENRTPT: ONGOING}
      pr.csv: []
      dx.csv: [{DXTRT: No loop recorder}]
    someRows:
      mh.csv:
        - {MHTERM: "Suspected apnoea", MHSCAT: PROVISIONAL DIAGNOSIS}
        - {MHTERM: "V.a. Katarakt", MHSCAT: PROVISIONAL DIAGNOSIS}
        - {MHTERM: "?Gout", MHSCAT: PROVISIONAL DIAGNOSIS}
        - {MHTERM: "Asthma?", MHSCAT: PROVISIONAL DIAGNOSIS}
        - {MHTERM: "Myopathy, heart involved?", MHSCAT: ""}
    dataLacks: [No pacemaker]
    findings:
      - {code: negated-term, field: Condition}
      - {code: negated-term, field: Device}
      - {code: family-history-condition}
      - {code: family-history-unclear}
      - {code: drug-name-ambiguous}
  - to: [redcap]
    options: [--study, $CASE/everyone.yaml]
    subjects: {written: 4}
    someRows:
      records.csv: [{snomedct_64572001_icd10cm: G40.909}, {snomedct_64572001_ordo: "ORPHA:273"}]
    dataLacks: [Z82]
  - to: [fhir]
    options: [--study, $CASE/everyone.yaml]
    elements:
      Patient/extension/*/valueCoding/code: ["ORPHA:273"]
