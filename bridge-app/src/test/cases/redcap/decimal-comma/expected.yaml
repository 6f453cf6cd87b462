title: A number with a decimal comma is a number, and comes back as it was written
runs:
  - to: [fhir]
    elements:
      QuestionnaireResponse/item/*/answer/*/valueDecimal: ["2.75", "2.75"]
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{fvc: "2,75"}, {fvc: "2,750"}]
