title: Choices may have odd spaces, and commas in their labels
runs:
  - to: [fhir]
    elements:
      Questionnaire/item/1/answerOption/0/valueCoding/display: [Mild]
      Questionnaire/item/1/answerOption/1/valueCoding/display: ["Severe, early"]
      Questionnaire/item/1/answerOption/2/valueCoding/display: [Other]
      Questionnaire/item/1/answerOption/3: []
