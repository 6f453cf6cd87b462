title: A project's free text is withheld, and its numbers, dates, choices and codes are not
runs:
  - to: [sdtm, fhir, redcap]
    lacks: [Bellweather, Quince]
    holds: [waddling, "471", "2023-05-01", "77956009"]
    fates: {remarks: withheld, walk_aid: withheld}
    findings: [{code: free-text-withheld, field: remarks}]
