title: Each part of a withheld name is looked for in notes
runs:
  - to: [sdtm, fhir]
    lacks:
      - "Hilde"
      - "Okafor"
      - "Ottilie"
      - "Marchetti"
    fates: {notes: withheld}
