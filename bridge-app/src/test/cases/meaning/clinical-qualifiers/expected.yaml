title: With qualifiers clinical, administrative qualifiers are left out and reported
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      suppae.csv:
        - {QNAM: AESRCCD, QVAL: "62315008"}
        - {QNAM: AESRCSYS, QVAL: "http://snomed.info/sct"}
        - {QNAM: AETERM1, QVAL: and then stopped}
    fates: {dm1_ae_recorder: unmapped, dm1_ae_detected: unmapped, dm1_ae_snomed: mapped}
    onlyFindings: [{code: qualifiers-left-out, value: AEDETDTC AERECBY}]
    noFindings: [clinical-values-unmapped]
    pageHolds: [administrative qualifier]
