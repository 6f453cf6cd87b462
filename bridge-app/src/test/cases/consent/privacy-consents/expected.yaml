title: A consent about care permits nothing, but one that denies research or opts out withholds
runs:
  - to: ["sdtm", "fhir"]
    holds: ["none-leaves", "treatment-leaves", "caregiver-leaves", "marketing-leaves"]
    lacks: ["research-stays", "opt-out-stays", "named-stays"]
    subjects: {"written": 4, "withheld": 3}
    findings:
      - {"code": "no-consent-recorded"}
