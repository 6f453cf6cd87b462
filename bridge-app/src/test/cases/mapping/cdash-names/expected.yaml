title: A project whose fields have CDASH's names reaches its domains
runs:
  - to: [sdtm]
    values: {read: 72, unmapped: 0, rejected: 0}
  - to: [sdtm]
    before: [scaffold, $CASE/input/dictionary.csv, --out, $WORK/tables]
    options: [--mappings, $WORK/tables]
    values: {read: 72, unmapped: 0, rejected: 0}
  - to: [sdtm]
    options: [--fields, auto]
    values: {read: 72, mapped: 69, generalised: 3}
    findings: [{code: field-map-unconfirmed}]
    rows:
      dm.csv: [{SUBJID: "1", SEX: F}, {SUBJID: "2", SEX: M}, {SUBJID: "3", SEX: F}]
      vs.csv: [{VSORRES: "121"}, {VSORRES: "122"}, {VSORRES: "123"}, {VSORRES: "71"}, {VSORRES: "72"}, {VSORRES: "73"}]
      lb.csv: [{LBORRES: "99"}, {LBORRES: "99"}, {LBORRES: "99"}]
      ae.csv: [{AETERM: Headache}, {AETERM: Headache}, {AETERM: Headache}]
      cm.csv: [{CMTRT: Mexiletine}, {CMTRT: Mexiletine}, {CMTRT: Mexiletine}]
      mh.csv: [{MHTERM: Cataract}, {MHTERM: Cataract}, {MHTERM: Cataract}]
