title: A consent's periods and scopes reach vaccinations, allergies, supplies, reports and devices, and what repeats them
runs:
  - to: [fhir, sdtm]
    subjects: {written: 4}
    holds: [Kept vaccine, Kept allergy, Kept result, Kept earlier vaccine]
    dataLacks: [Denied]
