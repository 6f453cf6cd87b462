title: The order of day and month is never guessed
runs:
  - to: [redcap]
    status: 2
    says: ["data.csv:2", --date-order]
  - to: [redcap]
    options: [--date-order, mdy]
    rows:
      records.csv: [{id: a, seen: "2024-01-02"}, {id: b, seen: "2024-03-04"}]
