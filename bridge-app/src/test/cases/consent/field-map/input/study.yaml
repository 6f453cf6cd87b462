missingDataCodes: "UNK, Unknown"
