title: A product keeps its strength and form, a nameless dose is no absence, and 9999 is no end
runs:
  - to: [sdtm]
    rows:
      cm.csv:
        - {CMTRT: Mexiletine, CMDOSFRM: CAPSULE, CMENDTC: "", CMENRTPT: ONGOING}
        - {CMTRT: Co-amoxiclav, CMDOSFRM: "", CMENDTC: "", CMENRTPT: ONGOING}
        - {CMTRT: Modafinil, CMDOSFRM: "", CMENDTC: "", CMENRTPT: ONGOING}
        - {CMTRT: COVID-19 (vaccination), CMDOSFRM: "", CMENDTC: "2021-05-10", CMENRTPT: ""}
      mh.csv: [{MHTERM: AV block, MHENRTPT: ONGOING}]
    someRows:
      suppcm.csv:
        - {QNAM: CMSTRENG, QVAL: 167 mg}
        - {QNAM: CMSTRENG, QVAL: Amoxicillin 250 mg/5 mL; Clavulanate 62.5 mg/5 mL}
    fates: {MedicationAdministration: unmapped}
    lacks: [statement of absence]
    findings:
      - {code: open-end-date, field: Condition.abatement}
      - {code: date-in-future}
      - {code: element-unmapped, field: MedicationRequest.extension('product-amount').numerator}
    sameVia: [fhir]
  - to: [fhir]
    holds: [product-strength, dose-form]
