freeText: withhold
notIdentifiers: [gait]
