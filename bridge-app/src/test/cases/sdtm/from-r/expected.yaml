title: NA from R and a point from SAS are missing, a quoted NA is a term, and each dataset that is passed over has a finding
runs:
  - to: [sdtm]
    rows:
      dm.csv: [{USUBJID: T-001, DTHDTC: "", AGE: "", RACE: ""}]
      lb.csv: [{LBTESTCD: "NA", LBORRES: "NA", LBORRESU: "", LBDTC: ""}]
      ae.csv: [{AETERM: FALL, AEACN: "", AEREL: "NA", AEENDTC: ""}]
      su.csv: [{SUOCCUR: "NA", SUDOSE: ""}]
    values: {rejected: 0}
    onlyFindings:
      - {code: unmapped-domain, field: ADAE}
      - {code: unmapped-domain, field: ADSL}
      - {code: unmapped-domain, field: ZZ}
      - {code: empty-dataset, field: DV}
