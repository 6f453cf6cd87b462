title: A broken line that may be a refusal stops the run
runs:
  - to: [fhir]
    status: 2
    says: ["a.ndjson:2", refusal]
