title: A checkbox may have a negative code
runs:
  - to: [fhir]
    elements:
      QuestionnaireResponse/item/*/answer/*/valueCoding/code: ["-7"]
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{sym____7: "1"}]
