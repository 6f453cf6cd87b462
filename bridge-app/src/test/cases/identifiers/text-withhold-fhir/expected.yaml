title: Free text of FHIR is withheld, but for terms and the elements that the study names
runs:
  - to: [sdtm, fhir]
    lacks: [Bellweather, Quince]
    holds: [Mexiletine, Sore eyes, with breakfast]
    fates: {Observation.valueString: withheld}
    findings: [{code: free-text-withheld, field: Observation.valueString}]
