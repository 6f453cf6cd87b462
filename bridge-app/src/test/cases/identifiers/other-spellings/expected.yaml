title: An identifier is found in its other spellings
runs:
  - to: [fhir]
    elements:
      Observation/valueString: [cheerful]
    lacks: [seen with Mueller, MULLER, MRN 19504711, DOB 3/17/50, 17MAR1950]
