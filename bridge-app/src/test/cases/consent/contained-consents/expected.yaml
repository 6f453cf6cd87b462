title: A contained Consent counts, whatever becomes of its container
runs:
  - to: ["sdtm", "fhir"]
    holds: ["container-leaves"]
    lacks: ["blank-stays", "unread-stays", "r5-stays"]
    subjects: {"written": 1, "withheld": 3}
    noFindings: ["no-consent-recorded"]
