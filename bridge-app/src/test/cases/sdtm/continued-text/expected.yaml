title: A text that goes on in further variables is searched and withheld whole, and a clean one comes back cut as it was
runs:
  - to: [fhir, sdtm]
    lacks: [617-555, "0142", bakery, example.com, write to, born on, July 1961, Fell at, inson found, Seen with, son at home, Led by, mann at the clinic, Moved to, "5129 in May"]
  - to: [sdtm]
    via: [fhir]
    someRows:
      co.csv: [{COSEQ: "5", COVAL: Recovered and walked, COVAL1: "4321"}]
      ts.csv: [{TSPARMCD: TITLE, TSVAL: A study of, TSVAL1: walking}]
  - to: [fhir]
    options: [--study, $CASE/withhold.yaml]
    lacks: [Recovered, '"4321"']
  - to: [fhir]
    options: [--study, $CASE/listed.yaml]
    lacks: [Recovered, '"4321"']
