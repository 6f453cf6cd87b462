title: Only a later consent that permits something lifts a refusal
runs:
  - to: ["sdtm", "fhir"]
    holds: ["renewed-leaves", "general-leaves", "privacy-leaves"]
    lacks: ["denial-stays", "undated-stays", "refused-stays", "specific-stays", "unverified-stays"]
    subjects: {"written": 3, "withheld": 4}
