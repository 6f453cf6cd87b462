title: A result, date or quantity that reaches no cell is counted by element
runs:
  - to: [sdtm]
    values: {read: 6, mapped: 5, unmapped: 1}
    onlyFindings:
      - {code: element-unmapped, field: MedicationStatement.dosage.maxDosePerLifetime, message: lacks 1 value}
      - {code: element-unmapped, field: Observation.value, message: lacks 1 value}
      - {code: record-keeping-unmapped, field: Observation.issued, message: lacks 2 values}
    findings: [{code: clinical-values-unmapped, message: Observation (1)}]
    pageHolds: [its main value reached no cell]
  - to: [fhir]
    values: {read: 6, mapped: 6}
    noFindings: [element-unmapped, record-keeping-unmapped]
