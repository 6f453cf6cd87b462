title: A refusal that names no patient stops the run
runs:
  - to: [fhir, sdtm, redcap]
    status: 2
    says: [data.ndjson, refusal, names no patient]
