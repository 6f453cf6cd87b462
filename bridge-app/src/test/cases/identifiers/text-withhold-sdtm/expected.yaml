title: Free text of SDTM is withheld, and terms, controlled terms and numbers are not
runs:
  - to: [sdtm, fhir]
    lacks: [Bellweather, Quince, Thistle]
    holds: [Sore eyes, DOSE REDUCED, "471", slightly cloudy, More days than not, S-01-001]
    fates: {AEACNOTH: withheld, AERELNST: withheld, AETERM: mapped}
