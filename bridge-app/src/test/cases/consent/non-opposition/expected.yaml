title: Not objecting is consent, and objecting is a refusal, with and without a map
runs:
  - to: [fhir]
    elements:
      Patient/identifier/*/value: [ticked, blank]
    noFindings: [possible-consent-field]
  - to: [fhir]
    options: [--fields, $CASE/map.csv]
    elements:
      Patient/identifier/*/value: [ticked, blank]
    noFindings: [possible-consent-field]
  - to: [fhir]
    options: [--fields, auto]
    elements:
      Patient/identifier/*/value: [ticked, blank]
    noFindings: [possible-consent-field]
