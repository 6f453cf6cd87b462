id: T
freeText: withhold
identifiers: [dob, proc]
