id: T
site: "1"
country: DEU
cohort:
  conditions: ["snomed|77956009"]
