notIdentifiers: [ur_dt, dob]
