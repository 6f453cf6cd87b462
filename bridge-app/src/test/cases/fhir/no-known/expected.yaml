title: A statement that nothing is known is no drug, problem, procedure or family history
runs:
  - to: [sdtm]
    rows: {cm.csv: [], mh.csv: [], ce.csv: [], pr.csv: [], apmh.csv: []}
    fates: {Condition: unmapped, MedicationStatement: unmapped, Procedure: unmapped, FamilyMemberHistory: unmapped}
    pageHolds: [a statement of absence]
    noFindings: [clinical-values-unmapped]
  - to: [cdash, redcap]
    dataLacks: [No known, No current, No information, No family, "787481004", "160245001"]
