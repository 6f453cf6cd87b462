title: A denial reaches the resources that repeat the denied data
runs:
  - to: ["sdtm", "fhir"]
    holds: ["unrelated-leaves", "single-leaves", "home-leaves", "other-leaves"]
    lacks: ["test-stays", "summary-stays", "panel-stays", "member-stays", "visit-stays", "local-stays", "987654"]
    subjects: {"written": 4, "withheld": 0}
    noFindings: ["consent-provision-unclear"]
