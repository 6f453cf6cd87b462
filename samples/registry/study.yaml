# A synthetic registry. No subject in it is a real person.
id: DM1REG
title: Natural history of DM1
country: DEU
timezone: Europe/Berlin
referenceDate: enrolment
trialSummary: {SSTDTC: 2022-01-10}
assignVisits: by-date
dictionaries: {MedDRA: "27.1", LOINC: "2.78", SNOMED CT: 2024-09-01}
