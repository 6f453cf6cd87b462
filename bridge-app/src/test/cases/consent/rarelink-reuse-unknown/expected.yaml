title: The answer "Unknown" to RareLink's question on reuse forbids secondary research
runs:
  - to: [fhir]
    options: [--purpose, secondary-research]
    resources: {Patient: 0}
