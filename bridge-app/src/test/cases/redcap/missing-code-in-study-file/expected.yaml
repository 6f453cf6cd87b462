title: A missing data code is an absent answer, and comes back
runs:
  - to: [fhir]
    elements:
      QuestionnaireResponse/item/*/linkId: [icd, icd]
      QuestionnaireResponse/item/*/answer/1: []
      QuestionnaireResponse/item/*/answer/*/valueBoolean: ["true"]
      QuestionnaireResponse/item/*/answer/*/extension/0/url: ["http://hl7.org/fhir/StructureDefinition/data-absent-reason"]
      QuestionnaireResponse/item/*/answer/*/extension/0/valueCode: [unknown]
  - via: [fhir]
    to: [redcap]
    inOrder: true
    rows:
      records.csv: [{id: a, icd: "1"}, {id: b, icd: UNK}, {id: c, icd: ""}]
