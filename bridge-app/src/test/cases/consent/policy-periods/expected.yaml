title: The periods of the MII policies limit the data, and its documents end or amend the consent
runs:
  - to: ["sdtm", "fhir"]
    holds: ["fifth-year-leaves", "earlier-leaves", "during-leaves", "biomaterial-leaves", "collected-leaves"]
    lacks: ["sixth-year-stays", "before-stays", "expired-stays", "stopped-stays", "withdrawn-stays", "recontact-stays"]
    subjects: {"written": 4, "withheld": 3}
    findings:
      - {"code": "consent-earlier-data"}
      - {"code": "consent-withdrawn"}
  - to: ["sdtm", "fhir"]
    options: ["--mappings", "$CASE/mappings"]
    holds: ["fifth-year-leaves"]
    lacks: ["earlier-leaves"]
