title: The study file orders, names and numbers events, and visit-date dates them
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      sv.csv:
        - {USUBJID: S-1, VISITNUM: "1", VISIT: SCREENING_ARM_1, VISITDY: "", SVPRESP: Y, SVUPDES: "", SVSTDTC: "2024-01-02", SVENDTC: "2024-01-02"}
        - {USUBJID: S-1, VISITNUM: "2", VISIT: Week 0, VISITDY: "1", SVPRESP: Y, SVUPDES: "", SVSTDTC: "2024-01-10", SVENDTC: "2024-01-12T08:30"}
        - {USUBJID: S-1, VISITNUM: "2.01", VISIT: UNSCHEDULED 2.01, VISITDY: "", SVPRESP: "", SVUPDES: Extra visit, SVSTDTC: "2024-02-01", SVENDTC: "2024-02-01"}
        - {USUBJID: S-1, VISITNUM: "6", VISIT: Month 6, VISITDY: "", SVPRESP: Y, SVUPDES: "", SVSTDTC: "2024-07-10", SVENDTC: "2024-07-10T00:30"}
        - {USUBJID: S-1, VISITNUM: "6.01", VISIT: UNSCHEDULED 6.01, VISITDY: "", SVPRESP: "", SVUPDES: Extra visit, SVSTDTC: "2024-08-01", SVENDTC: "2024-08-01"}
        - {USUBJID: S-1, VISITNUM: "10", VISIT: EXIT_ARM_1, VISITDY: "", SVPRESP: Y, SVUPDES: "", SVSTDTC: "2024-12-01", SVENDTC: "2024-12-01"}
        - {USUBJID: S-2, VISITNUM: "2", VISIT: Week 0, VISITDY: "1", SVPRESP: Y, SVUPDES: "", SVSTDTC: "", SVENDTC: ""}
        - {USUBJID: S-2, VISITNUM: "6.01", VISIT: UNSCHEDULED 6.01, VISITDY: "", SVPRESP: "", SVUPDES: Extra visit, SVSTDTC: "", SVENDTC: ""}
      qs.csv:
        - {QSORRES: "100", VISITNUM: "1", QSBLFL: ""}
        - {QSORRES: "200", VISITNUM: "2", QSBLFL: Y}
        - {QSORRES: "300", VISITNUM: "2.01", QSBLFL: ""}
        - {QSORRES: "400", VISITNUM: "6.01", QSBLFL: ""}
        - {QSORRES: "500", VISITNUM: "6", QSBLFL: ""}
        - {QSORRES: "600", VISITNUM: "10", QSBLFL: ""}
        - {QSORRES: "700", VISITNUM: "2", QSBLFL: Y}
        - {QSORRES: "800", VISITNUM: "6.01", QSBLFL: ""}
  - via: [fhir]
    to: [redcap]
    onlyFindings:
      - {code: event-not-listed, value: exit_arm_1}
      - {code: visit-without-event, value: month_9_arm_1, message: month_6_arm_1}
    rows:
      records.csv:
        - {redcap_event_name: screening_arm_1, redcap_repeat_instance: "", seen_on: "2024-01-02", scan_on: "", drawn_at: ""}
        - {redcap_event_name: week_0_arm_1, redcap_repeat_instance: "", seen_on: "2024-01-11", scan_on: "2024-01-10", drawn_at: "2024-01-12 08:30"}
        - {redcap_event_name: extra_arm_1, redcap_repeat_instance: "1", seen_on: "2024-08-01", scan_on: "", drawn_at: ""}
        - {redcap_event_name: extra_arm_1, redcap_repeat_instance: "2", seen_on: "2024-02-01", scan_on: "", drawn_at: ""}
        - {redcap_event_name: month_6_arm_1, redcap_repeat_instance: "", seen_on: "2024-07-10", scan_on: "", drawn_at: "2024-07-10 00:30"}
        - {redcap_event_name: exit_arm_1, redcap_repeat_instance: "", seen_on: "2024-12-01", scan_on: "", drawn_at: ""}
        - {redcap_event_name: week_0_arm_1, redcap_repeat_instance: "", seen_on: "", scan_on: "", drawn_at: ""}
        - {redcap_event_name: extra_arm_1, redcap_repeat_instance: "1", seen_on: "", scan_on: "", drawn_at: ""}
