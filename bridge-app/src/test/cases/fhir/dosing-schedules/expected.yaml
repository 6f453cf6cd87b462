title: A dose, frequency and end are those of the whole course, or are blank
runs:
  - to: [sdtm]
    rows:
      cm.csv:
        - {CMTRT: Clock, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "TID", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Parts, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "BID", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Either, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Meals, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Weekdays, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "3 TIMES PER WEEK", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Even, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "BID", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Uneven, CMDOSE: "", CMDOSTXT: "100 mg; 50 mg", CMDOSFRQ: "BID", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Rescue, CMDOSE: "10", CMDOSTXT: "", CMDOSFRQ: "PRN", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Coded, CMDOSE: "10", CMDOSTXT: "", CMDOSFRQ: "PRN", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Mixed, CMDOSE: "10", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Single, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "ONCE", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: ""}
        - {CMTRT: Week, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "TID", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: ""}
        - {CMTRT: Taper, CMDOSE: "", CMDOSTXT: "40 mg; 20 mg", CMDOSFRQ: "QD", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Weaned, CMDOSE: "", CMDOSTXT: "20 mg; 40 mg", CMDOSFRQ: "", CMSTDTC: "2023-05-11", CMENDTC: "2023-05-20", CMENRTPT: ""}
        - {CMTRT: Micro, CMDOSE: "50", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Capsules, CMDOSE: "2", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Skipped, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "BID", CMSTDTC: "", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Sequence, CMDOSE: "", CMDOSTXT: "20 mg; 10 mg", CMDOSFRQ: "", CMSTDTC: "", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Ordered, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "QD", CMSTDTC: "", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Puffs, CMDOSE: "2", CMDOSTXT: "", CMDOSFRQ: "QD", CMSTDTC: "", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Units, CMDOSE: "2", CMDOSTXT: "", CMDOSFRQ: "QD", CMSTDTC: "", CMENDTC: "", CMENRTPT: "ONGOING"}
        - {CMTRT: Ended, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "QD", CMSTDTC: "2019-01-01", CMENDTC: "2019-06-01", CMENRTPT: ""}
        - {CMTRT: Dutch, CMDOSE: "200", CMDOSTXT: "", CMDOSFRQ: "QD", CMSTDTC: "2014-09-19", CMENDTC: "2014-12-18", CMENRTPT: ""}
        - {CMTRT: Undated, CMDOSE: "", CMDOSTXT: "", CMDOSFRQ: "", CMSTDTC: "", CMENDTC: "", CMENRTPT: ""}
        - {CMTRT: Less, CMDOSE: "", CMDOSTXT: "<5", CMDOSFRQ: "", CMSTDTC: "2023-05-10", CMENDTC: "", CMENRTPT: "ONGOING"}
    someRows:
      cm.csv:
        - {CMTRT: Puffs, CMDOSU: Hub}
        - {CMTRT: Units, CMDOSU: IE}
        - {CMTRT: Skipped, CMDOSU: mg}
      cm.csv: [{CMTRT: Week, CMDUR: P7D}]
      suppcm.csv:
        - {QNAM: CMPRNFRQ, QVAL: QID}
        - {QNAM: CMPRNFRQ, QVAL: TID}
        - {QNAM: CMSCHED, QVAL: "EVERY DAY AT 08:00, 14:00, 20:00"}
        - {QNAM: CMSCHED, QVAL: "EVERY DAY BEFORE MEALS"}
        - {QNAM: CMSCHED, QVAL: "100 mg 1 PER DAY MORNING; 50 mg 1 PER DAY EVENING"}
        - {QNAM: CMSCHED, QVAL: "10 mg 2 PER DAY; 10 mg AS NEEDED"}
    onlyFindings: [{code: element-unmapped, field: MedicationStatement.dosage.doseAndRate.dose}]
    sameVia: [fhir]
  - to: [redcap]
    someRows:
      records.csv:
        - {dm1_med_product: Clock, dm1_med_dose: "200", dm1_med_frequency: hl7fhir_tid}
        - {dm1_med_product: Either, dm1_med_frequency: ""}
        - {dm1_med_product: Even, dm1_med_dose: "200", dm1_med_frequency: hl7fhir_bid}
        - {dm1_med_product: Uneven, dm1_med_dose: "", dm1_med_dose_unit: ""}
        - {dm1_med_product: Mixed, dm1_med_frequency: "", dm1_med_as_needed: ""}
        - {dm1_med_product: Single, dm1_med_frequency: "", dm1_med_ongoing: hl7fhir_unknown}
        - {dm1_med_product: Week, dm1_med_ongoing: hl7fhir_unknown}
        - {dm1_med_product: Taper, dm1_med_dose: "", dm1_med_end: "", dm1_med_ongoing: hl7fhir_active}
        - {dm1_med_product: Micro, dm1_med_dose: "50", dm1_med_dose_unit: ug}
        - {dm1_med_product: Capsules, dm1_med_dose: "", dm1_med_dose_unit: ""}
        - {dm1_med_product: Skipped, dm1_med_dose: "200", dm1_med_frequency: hl7fhir_bid}
        - {dm1_med_product: Ordered, dm1_med_dose: "200"}
        - {dm1_med_product: Ended, dm1_med_end: "2019-06-01", dm1_med_ongoing: hl7fhir_unknown}
        - {dm1_med_product: Less, dm1_med_dose: "", dm1_med_dose_unit: ""}
    says: [The report lists each under element-unmapped]
    findings:
      - {code: unit-not-in-form}
      - {code: element-unmapped, field: MedicationRequest.dosageInstruction.timing.repeat.timeOfDay}
      - {code: element-unmapped, field: MedicationRequest.dosageInstruction.timing.repeat.count}
