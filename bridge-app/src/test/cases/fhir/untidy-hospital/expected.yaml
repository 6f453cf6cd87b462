title: Contained resources, logical references, links, unknown codes, modifiers and odd dates cost no subject
runs:
  - to: [fhir, sdtm, cdash, redcap]
    status: 1
    subjects: {written: 2, rejected: 0}
    dataLacks: [Wrong chart, Written for STU3, "0001-01", "0000-12"]
    findings:
      - {code: conflicting-copies}
      - {code: other-fhir-release, file: more.json}
  - to: [sdtm]
    status: 1
    rows:
      lb.csv:
        - {LBORRES: "101", LBDTC: "2021-03-04"}
        - {LBORRES: "102", LBDTC: "2021-03-04"}
        - {LBORRES: "103", LBDTC: "2021-03-04"}
        - {LBORRES: "107", LBDTC: "2021-03-04T09:30"}
        - {LBORRES: "108", LBDTC: "2021-03-04T09:30:00.123456789"}
        - {LBORRES: "109", LBDTC: "2021"}
        - {LBORRES: "110", LBDTC: ""}
        - {LBORRES: "112", LBDTC: ""}
        - {LBORRES: "114", LBDTC: ""}
        - {LBORRES: "115", LBDTC: "2021-03-04"}
        - {LBORRES: "116", LBDTC: "2021-03-04"}
        - {LBORRES: "117", LBDTC: "2021-03-04"}
        - {LBORRES: "121", LBDTC: ""}
        - {LBORRES: "122", LBDTC: ""}
      cm.csv: [{CMTRT: Mexiletine, CMDOSFRQ: ""}]
