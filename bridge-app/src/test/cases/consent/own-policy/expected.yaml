title: A study's table adds a policy and an unrelated purpose
runs:
  - to: ["sdtm", "fhir"]
    holds: ["permitted-leaves", "newsletter-leaves"]
    lacks: ["denied-stays"]
    options: ["--mappings", "$CASE/mappings"]
    subjects: {"written": 2, "withheld": 1}
  - to: ["sdtm", "fhir"]
    subjects: {"written": 0, "withheld": 3}
    findings:
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].code"}
