title: Exact ages are made whole, and identifying answers from elsewhere go
runs:
  - to: [fhir]
    resources: {Observation: 5, QuestionnaireResponse: 1}
    holds: ['"value":44,', '"value":31,', "38.57", Amoxicillin, '"1950-04"', "54321"]
    lacks: ["16130", "31.627", Duvalier, "1950-04-17", "7700123", "44.162"]
    findings: [{code: identifying-answer}, {code: identifying-observation}]
