title: A withdrawal that names no subject stops the run
runs:
  - to: [fhir]
    status: 2
    says: ["may be anyone's refusal"]
