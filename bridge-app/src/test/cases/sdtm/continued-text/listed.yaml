identifiers: [COVAL]
