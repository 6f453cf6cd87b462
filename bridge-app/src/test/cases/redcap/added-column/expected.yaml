title: A column that somebody added belongs to no repeating form
runs:
  - to: [fhir]
    values: {unmapped: 1}
    onlyFindings: [{code: column-of-no-form, field: checked}]
