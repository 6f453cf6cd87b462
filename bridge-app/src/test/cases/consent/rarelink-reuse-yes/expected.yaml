title: The answer "Yes" to RareLink's question on reuse permits secondary research
runs:
  - to: [fhir]
    options: [--purpose, secondary-research]
    resources: {Patient: 1}
