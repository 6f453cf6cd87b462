title: An abbreviation in a field's name yields to a label that plainly asks for something else
runs:
  - to: [fhir]
    holds: ["2023-01-13", "2023-02-14", "2023-03-15", "2023-04-16", "2023-05-17", reduced, slight]
    lacks: ["1961-06-18", "1962-07-19", "1963-08-20"]
