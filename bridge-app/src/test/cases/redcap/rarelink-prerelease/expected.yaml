title: The field names of RareLink's prerelease are read
runs:
  # A refusal that names the version as unsupported would be right too.
  - to: [sdtm]
    knownFault: The subject is withheld as "consent blank", and the advised setting would release those who never agreed.
    rows:
      dm.csv: [{SUBJID: P001, SEX: F}]
    noFindings: [consent-missing]
