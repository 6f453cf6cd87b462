title: A Consent whose status, type, period, purpose, code or policy is masked lets nothing leave
runs:
  - to: [fhir]
    elements:
      Condition/code/text: [Finding of plain]
  - to: [fhir]
    options: [--study, $CASE/assumed.yaml]
    elements:
      Condition/code/text: [Finding of plain]
