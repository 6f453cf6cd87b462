title: Presence and absence show in the parent dataset, in each guide's shape
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      mh.csv:
        - {MHTERM: Myotonia, MHOCCUR: "Y", MHSTAT: "", MHDTC: "2024-05-02", MHSTDTC: ""}
        - {MHTERM: Cataract, MHOCCUR: "N", MHDTC: "2024-05-02"}
        - {MHTERM: Arachnodactyly, MHOCCUR: "N", MHDTC: "2024-05-02"}
        - {MHTERM: Seizure, MHOCCUR: "N", MHDTC: "2024-05-02"}
        - {MHTERM: Facial cleft, MHOCCUR: "Y", MHSTDTC: "2001", MHENDTC: "2002"}
        - {MHTERM: Infantile spasms, MHOCCUR: "N", MHDTC: "2024-05-02"}
        - {MHTERM: Abnormality of body height, MHOCCUR: "N", MHDTC: "2024-05-02"}
        - {MHTERM: Highly arched eyebrow, MHOCCUR: "Y", MHSEV: MILD, MHDTC: "2024-05-02"}
      pe.csv:
        - {PETEST: Babinski sign, PEORRES: Negative, PESTRESC: Negative}
        - {PETEST: Symptom, PEORRES: Headache, PESTRESC: NEGATIVE}
      apmh.csv:
        - {MHTERM: DM1, MHPRESP: "Y", MHOCCUR: "N"}
        - {MHTERM: Diabetes, MHSTDTC: "1999"}
  - to: [redcap]
    someRows:
      records.csv:
        - {snomedct_8116006: "HP:0002486", snomedct_363778006: snomedct_410605003}
        - {snomedct_8116006: "HP:0000518", snomedct_363778006: snomedct_723511001}
        - {snomedct_8116006: "HP:0001250", snomedct_363778006: snomedct_723511001}
        - {snomedct_8116006: "HP:0012469", snomedct_363778006: snomedct_723511001}
        - {snomedct_8116006: "HP:0000002", snomedct_363778006: snomedct_723511001}
        - {hl7fhir_fmh_status: hl7fhir_completed, loinc_75315_2: ""}
