title: A birth date that is masked, with an extension and no value, costs no subject
runs:
  - to: [sdtm, fhir]
    subjects: {written: 2}
    holds: [Cataract]
    elements:
      Patient/_birthDate/extension/*/valueCode: [masked]
  - to: [fhir]
    options: [--study, $CASE/adults.yaml]
    subjects: {written: 1, withheld: 1}
    findings: [{code: not-in-cohort, message: has no birth date}]
    lacks: [Cataract]
