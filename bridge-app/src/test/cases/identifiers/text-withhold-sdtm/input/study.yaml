freeText: withhold
notIdentifiers: [LB.LBORRES]
