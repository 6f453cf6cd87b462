title: Other spellings of systems and codes are mended
runs:
  - to: [fhir]
    elements:
      Patient/gender: [male]
      Observation/code/coding/0/system: ["http://loinc.org", "http://loinc.org"]
      Observation/valueQuantity/comparator: ["<="]
      Observation/valueQuantity/system: ["http://unitsofmeasure.org"]
      Encounter/status: [onleave]
      Encounter/class/code: [unscheduled]
      Encounter/type/0/coding/0/code: [IMP]
      AdverseEvent/outcome/coding/0/code: [resolvedWithSequelae]
      Condition/verificationStatus/coding/0/code: [refuted]
      Condition/code/coding/0/system: ["http://purl.obolibrary.org/obo/hp.owl"]
    holds: ['"status":"final"']
    onlyFindings: [{code: coding-without-system, field: Observation.code}]
