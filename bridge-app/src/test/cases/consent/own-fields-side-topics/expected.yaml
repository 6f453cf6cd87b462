title: A consent to something else withholds nobody, and its refusals are counted
runs:
  - to: [sdtm, fhir]
    subjects: {written: 3}
    findings:
      - {code: possible-consent-field, severity: warning, field: news, message: 2 subjects refused}
      - {code: possible-consent-field, severity: warning, field: bank, message: 1 subject refused}
    noFindings: [no-consent-recorded]
