title: Denied data stays back however the denial names it
runs:
  - to: ["sdtm", "fhir"]
    subjects: {"written": 2, "withheld": 2}
    lacks: ["A-dependents-denied", "B-textcode-denied", "C-control-denied", "E-unresolved-denied", "1 May"]
    findings:
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].code"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].data"}
      - {"code": "consent-unclear"}
