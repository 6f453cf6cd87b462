title: Patients who refuse the MII policy of research use are withheld
runs:
  - to: ["sdtm", "fhir"]
    subjects: {"written": 0, "withheld": 4}
    lacks: ["Steinert"]
