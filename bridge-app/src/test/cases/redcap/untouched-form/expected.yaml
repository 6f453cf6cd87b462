title: The zeros of a form that nobody opened are no answers
runs:
  - to: [fhir]
    files: [Patient.ndjson, Questionnaire.ndjson, study.yaml]
