title: FHIR says what a row means, and the row comes back without an empty study day
runs:
  - to: [fhir]
    resources: {AdverseEvent: 2, Basic: 5}
    elements:
      AdverseEvent/extension/*/valueCodeableConcept/coding/*/code: [related, possible]
      Procedure/status: [in-progress, completed, completed, unknown]
      Encounter/status: [in-progress]
      MedicationStatement/status: [active, unknown]
      Condition/clinicalStatus/coding/*/code: [active, resolved]
      Observation/dataAbsentReason/coding/*/code: [not-performed, not-performed]
      Observation/valueCodeableConcept/coding/*/code: [former-use, COMPLETED]
      Observation/category/*/coding/*/code: [laboratory, laboratory, vital-signs, social-history, trial-finding, neuromuscular, trial-finding, procedure, survey]
      Observation/extension/*/valueCodeableConcept/text: [URINE, Fever]
      Observation/performer/*/extension/*/valueCodeableConcept/text: [INVESTIGATOR]
      Observation/bodySite/text: [LUNG]
      Observation/bodySite/coding/*/code: ["7771000"]
  - to: [sdtm]
    via: [fhir]
    rows:
      ae.csv: [{AETERM: Fever, AEOCCUR: "N", AEREL: ""}, {AETERM: Rash, AEREL: RELATED}, {AETERM: Itch, AEREL: POSSIBLY RELATED}]
      mh.csv: [{MHENRF: ONGOING}, {MHENRF: BEFORE}]
      lb.csv: [{LBSTAT: NOT DONE, LBSPEC: ""}, {LBSTAT: "", LBSPEC: URINE}]
      ce.csv: [{CEPRESP: "Y", CEOCCUR: "", CESTAT: ""}]
      xp.csv: [{XPDOSU: J}, {XPENRF: DURING/AFTER}, {XPPRESP: "Y", XPOCCUR: ""}]
      tu.csv: [{TULOC: LUNG, TULAT: LEFT}]
      ds.csv: [{DSSTDY: "32"}]
    dataLacks: ["MHDTC,MHDY", "CODTC,CODY", ",LBREASND", ",MHENRTPT", XPSTATUS]
    noFindings: [CORE-000853, CORE-000356]
