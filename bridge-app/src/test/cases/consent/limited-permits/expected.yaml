title: A permit for a purpose covers only what it is limited to
runs:
  - to: [fhir]
    options: [--purpose, secondary-research]
    subjects: {written: 2, withheld: 1}
    resources: {Condition: 1}
    findings: [{code: consent-provision-unclear, field: "Consent.provision.provision[0].actor"}]
