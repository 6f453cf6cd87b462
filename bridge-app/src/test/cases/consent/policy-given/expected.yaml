title: A patient who permits research use under the MII broad consent keeps their data
runs:
  - to: ["sdtm", "fhir"]
    subjects: {"written": 1, "withheld": 0}
    rows: {"lb.csv": [{"LBORRES": "471"}]}
    resources: {"Condition": 1, "Observation": 1}
    holds: ["Steinert"]
    noFindings: ["consent-provision-unclear", "consent-earlier-data"]
  - to: ["sdtm", "fhir"]
    options: ["--purpose", "secondary-research"]
    subjects: {"written": 1, "withheld": 0}
  - to: ["sdtm", "fhir"]
    options: ["--purpose", "external-registries"]
    subjects: {"written": 0, "withheld": 1}
