notIdentifiers: [PREVID, OLDNO]
