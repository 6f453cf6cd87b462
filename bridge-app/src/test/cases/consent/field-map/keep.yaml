missingDataCodes: "UNK, Unknown"
afterWithdrawal: keep-earlier
