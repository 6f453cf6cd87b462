title: Mistakes in rows for consent are listed at once, and a withdrawal that the export lacks withholds everyone
runs:
  - to: [fhir]
    status: 2
    says: ['"allow" is no term', no choice 7, withdrawal needs a yes/no, enrolment-date needs a date, "field q33"]
  - to: [fhir]
    options: [--fields, $CASE/hidden.csv]
    subjects: {written: 0, withheld: 1}
    findings: [{code: consent-hidden, field: q4}]
