id: T
notIdentifiers: [v3]
