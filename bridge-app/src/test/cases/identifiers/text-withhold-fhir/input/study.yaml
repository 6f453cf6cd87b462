freeText: withhold
notIdentifiers: [MedicationStatement.dosage.text]
