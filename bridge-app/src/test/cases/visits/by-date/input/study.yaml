id: S
assignVisits: by-date
visitWindow: 3
visits: {baseline: , month-3: , annual-review: {window: [0, 14]}}
