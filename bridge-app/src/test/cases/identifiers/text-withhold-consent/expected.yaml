title: A permit whose criterion is withheld as free text still permits nothing
runs:
  - to: [sdtm, fhir]
    lacks: [Sore eyes, Bellweather]
