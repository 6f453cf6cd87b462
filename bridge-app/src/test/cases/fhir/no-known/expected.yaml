title: A statement that nothing is known is no drug, problem, procedure or family history
runs:
  - to: [sdtm]
    knownFault: Each statement of absence becomes a row, and "No known medications" is an ongoing drug.
    rows: {cm.csv: [], mh.csv: [], ce.csv: [], pr.csv: [], apmh.csv: []}
    fates: {Condition: unmapped, MedicationStatement: unmapped, Procedure: unmapped, FamilyMemberHistory: unmapped}
    pageHolds: [absence]
