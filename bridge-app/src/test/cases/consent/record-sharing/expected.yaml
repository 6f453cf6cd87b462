title: A consent to share records is no record of research consent
runs:
  - to: ["sdtm", "fhir"]
    subjects: {"written": 2, "withheld": 0}
    findings:
      - {"code": "no-consent-recorded"}
    noFindings: ["consent-provision-unclear"]
