id: DM1REG
title: Natural history of DM1
site: "001"
country: DEU
timezone: Europe/Berlin
referenceDate: enrolment
trialSummary: {SSTDTC: 2022-01-10}
consent: recorded
afterWithdrawal: withhold
identifiers: [dm1_diary_system]
notIdentifiers: [dm1_med_product]
missingDataCodes: [UNK, "-999, Not asked"]
cohort: {olderThan: 0}
