title: Every kind of dataset is read into a resource that fits it, and comes back whole
runs:
  - to: [fhir]
    values: {unmapped: 0, rejected: 0, withheld: 0}
    resources: {Patient: 2, Condition: 0, MedicationStatement: 0, MedicationRequest: 1, Procedure: 1, Specimen: 2, Device: 2}
    elements:
      MedicationAdministration/status: [completed, completed, completed, not-done]
      MedicationAdministration/category/coding/0/code: [exposure, exposure, exposure-as-collected, exposure-as-collected]
      MedicationAdministration/dosage/dose/value: ["150", "1"]
      MedicationAdministration/dosage/route/coding/0/code: ["26643006", "26643006"]
      MedicationAdministration/statusReason/0/text: [Nausea]
      MedicationRequest/intent: [plan]
      Observation/category/0/coding/0/code: [social-history, social-history, trial-conduct, unmet-criterion, procedure, trial-event, laboratory, device, device, device]
      Observation/valueBoolean: ["true", "false", "true"]
      Observation/component/*/valueQuantity/value: ["10"]
      Device/type/text: [Ventilator]
      Device/manufacturer: [Acme Medical]
  - to: [sdtm]
    via: [fhir]
    rows:
      apdm.csv:
        - {DOMAIN: "APDM", APID: "A1", RSUBJID: "MULTIPLE", SREL: "MOTHER, BIOLOGICAL", SEX: "F"}
      aplb.csv:
        - {DOMAIN: "APLB", APID: "A1", LBSEQ: "1", RSUBJID: "MULTIPLE", SREL: "MOTHER, BIOLOGICAL", LBTESTCD: "CK", LBTEST: "Creatine Kinase", LBORRES: "310"}
        - {DOMAIN: "APLB", APID: "A2", LBSEQ: "1", RSUBJID: "T-001", SREL: "FATHER, BIOLOGICAL", LBTESTCD: "CK", LBTEST: "Creatine Kinase", LBORRES: "95"}
      aprelsub.csv:
        - {APID: "A1", RSUBJID: "T-001", SREL: "MOTHER, BIOLOGICAL"}
        - {APID: "A1", RSUBJID: "T-002", SREL: "MOTHER, BIOLOGICAL"}
      cm.csv:
        - {DOMAIN: "CM", USUBJID: "T-001", CMSEQ: "1", CMGRPID: "G1", CMTRT: "MODAFINIL", CMPRESP: "Y", CMOCCUR: "U", CMSTAT: ""}
        - {DOMAIN: "CM", USUBJID: "T-001", CMSEQ: "2", CMGRPID: "G1", CMTRT: "METFORMIN", CMPRESP: "Y", CMOCCUR: "", CMSTAT: "NOT DONE"}
      co.csv:
        - {DOMAIN: "CO", RDOMAIN: "", USUBJID: "", COSEQ: "1", IDVAR: "", IDVARVAL: "", COVAL: "The site moved in spring", COVAL1: ""}
        - {DOMAIN: "CO", RDOMAIN: "EX", USUBJID: "T-001", COSEQ: "1", IDVAR: "EXSEQ", IDVARVAL: "1", COVAL: "Taken with", COVAL1: "food"}
      di.csv:
        - {DOMAIN: "DI", SPDEVID: "V1", DISEQ: "1", DIPARMCD: "DEVTYPE", DIPARM: "Device Type", DIVAL: "Ventilator"}
        - {DOMAIN: "DI", SPDEVID: "V1", DISEQ: "2", DIPARMCD: "MANUF", DIPARM: "Manufacturer", DIVAL: "Acme Medical"}
      dm.csv:
        - {DOMAIN: "DM", USUBJID: "T-001", SUBJID: "001", RFSTDTC: "2024-03-01", SITEID: "01", BRTHDTC: "1980-05", SEX: "F", COUNTRY: "DEU"}
        - {DOMAIN: "DM", USUBJID: "T-002", SUBJID: "002", RFSTDTC: "2024-03-01", SITEID: "01", BRTHDTC: "1980-05", SEX: "F", COUNTRY: "DEU"}
      do.csv:
        - {DOMAIN: "DO", SPDEVID: "V1", DOSEQ: "1", DOTESTCD: "WEIGHT", DOTEST: "Weight", DOORRES: "2", DOORRESU: "kg"}
      dr.csv:
        - {DOMAIN: "DR", USUBJID: "T-001", SPDEVID: "V1"}
      dt.csv:
        - {DOMAIN: "DT", SPDEVID: "V1", DTSEQ: "1", DTTERM: "SHIPPED", DTPARTY: "SITE", DTPRTYID: "01", DTSTDTC: "2024-02-01"}
        - {DOMAIN: "DT", SPDEVID: "V1", DTSEQ: "2", DTTERM: "DISPENSED", DTPARTY: "SUBJECT", DTPRTYID: "T-001", DTSTDTC: "2024-03-01"}
      du.csv:
        - {DOMAIN: "DU", USUBJID: "T-001", SPDEVID: "V1", DUSEQ: "1", DUTESTCD: "MODE", DUTEST: "Mode", DUORRES: "ST", DUDTC: "2024-03-02"}
        - {DOMAIN: "DU", USUBJID: "T-001", SPDEVID: "V2", DUSEQ: "1", DUTESTCD: "MODE", DUTEST: "Mode", DUORRES: "PC", DUDTC: "2024-03-02"}
      dv.csv:
        - {DOMAIN: "DV", USUBJID: "T-001", DVSEQ: "1", DVTERM: "Visit out of window", DVDECOD: "VISIT SCHEDULE", DVSTDTC: "2024-03-20"}
      ec.csv:
        - {DOMAIN: "EC", USUBJID: "T-001", ECSEQ: "1", ECTRT: "MEXILETINE", ECMOOD: "SCHEDULED", ECOCCUR: "", ECREASOC: "", ECDOSE: "1", ECDOSU: "CAPSULE", ECSTDTC: "2024-03-02"}
        - {DOMAIN: "EC", USUBJID: "T-001", ECSEQ: "2", ECTRT: "MEXILETINE", ECMOOD: "PERFORMED", ECOCCUR: "Y", ECREASOC: "", ECDOSE: "1", ECDOSU: "CAPSULE", ECSTDTC: "2024-03-02"}
        - {DOMAIN: "EC", USUBJID: "T-001", ECSEQ: "3", ECTRT: "MEXILETINE", ECMOOD: "PERFORMED", ECOCCUR: "N", ECREASOC: "Nausea", ECDOSE: "", ECDOSU: "", ECSTDTC: "2024-03-03"}
      ex.csv:
        - {DOMAIN: "EX", USUBJID: "T-001", EXSEQ: "1", EXTRT: "MEXILETINE", EXDOSE: "150", EXDOSTXT: "", EXDOSU: "mg", EXDOSFRQ: "TID", EXROUTE: "ORAL", EXSTDTC: "2024-03-01", EXENDTC: "2024-03-10"}
        - {DOMAIN: "EX", USUBJID: "T-002", EXSEQ: "1", EXTRT: "MEXILETINE", EXDOSE: "", EXDOSTXT: "150-200", EXDOSU: "mg", EXDOSFRQ: "TID", EXROUTE: "ORAL", EXSTDTC: "2024-03-01", EXENDTC: ""}
      face.csv:
        - {DOMAIN: "FA", USUBJID: "T-001", FASEQ: "1", FATESTCD: "SEV", FATEST: "Severity/Intensity", FAOBJ: "FALL", FAORRES: "MILD", FADTC: "2024-03-05"}
      ie.csv:
        - {DOMAIN: "IE", USUBJID: "T-002", IESEQ: "1", IETESTCD: "INCL03", IETEST: "Able to walk 10 metres", IECAT: "INCLUSION", IEORRES: "N", IESTRESC: "N", IEDTC: "2024-02-20"}
      mb.csv:
        - {DOMAIN: "MB", USUBJID: "", POOLID: "P1", MBSEQ: "1", MBTESTCD: "HCVRNA", MBTEST: "Hepatitis C Virus RNA", MBORRES: "NEGATIVE", MBDTC: "2024-03-01"}
        - {DOMAIN: "MB", USUBJID: "T-001", POOLID: "", MBSEQ: "1", MBTESTCD: "HCVRNA", MBTEST: "Hepatitis C Virus RNA", MBORRES: "NEGATIVE", MBDTC: "2024-03-08"}
      oi.csv:
        - {DOMAIN: "OI", NHOID: "HCV1", OISEQ: "1", OIPARMCD: "SPCIES", OIPARM: "Species", OIVAL: "HCV"}
      pooldef.csv:
        - {POOLID: "P1", USUBJID: "T-001"}
        - {POOLID: "P1", USUBJID: "T-002"}
      relrec.csv:
        - {RDOMAIN: "EC", USUBJID: "", IDVAR: "ECLNKID", IDVARVAL: "", RELTYPE: "MANY", RELID: "DOSES"}
        - {RDOMAIN: "EX", USUBJID: "", IDVAR: "EXLNKID", IDVARVAL: "", RELTYPE: "ONE", RELID: "DOSES"}
        - {RDOMAIN: "CM", USUBJID: "T-001", IDVAR: "CMGRPID", IDVARVAL: "G1", RELTYPE: "", RELID: "R1"}
        - {RDOMAIN: "FACE", USUBJID: "T-001", IDVAR: "FASEQ", IDVARVAL: "1", RELTYPE: "", RELID: "R1"}
        - {RDOMAIN: "DV", USUBJID: "T-001", IDVAR: "DVSEQ", IDVARVAL: "1", RELTYPE: "", RELID: "R2"}
        - {RDOMAIN: "EX", USUBJID: "T-001", IDVAR: "EXSEQ", IDVARVAL: "1", RELTYPE: "", RELID: "R2"}
        - {RDOMAIN: "EX", USUBJID: "T-001", IDVAR: "EXSEQ", IDVARVAL: "1", RELTYPE: "", RELID: "R3"}
        - {RDOMAIN: "EX", USUBJID: "T-002", IDVAR: "EXSEQ", IDVARVAL: "1", RELTYPE: "", RELID: "R3"}
      relspec.csv:
        - {USUBJID: "T-001", REFID: "B1", SPEC: "BLOOD", PARENT: "", LEVEL: "1"}
        - {USUBJID: "T-001", REFID: "B1-A", SPEC: "DNA", PARENT: "B1", LEVEL: "2"}
      relsub.csv:
        - {USUBJID: "T-001", RSUBJID: "T-002", SREL: "TWIN, MONOZYGOTIC"}
        - {USUBJID: "T-002", RSUBJID: "T-001", SREL: "TWIN, MONOZYGOTIC"}
      sm.csv:
        - {DOMAIN: "SM", USUBJID: "T-001", SMSEQ: "1", MIDS: "DIAG", MIDSTYPE: "DIAGNOSIS", SMSTDTC: "2015-06"}
      su.csv:
        - {DOMAIN: "SU", USUBJID: "T-001", SUSEQ: "1", SUTRT: "CIGARETTES", SUOCCUR: "Y", SUSTAT: "", SUDOSE: "10", SUDOSU: "CIGARETTE", SUDOSFRQ: "QD", SUSTDTC: "2001"}
        - {DOMAIN: "SU", USUBJID: "T-001", SUSEQ: "2", SUTRT: "ALCOHOL", SUOCCUR: "N", SUSTAT: "", SUDOSE: "", SUDOSU: "", SUDOSFRQ: "", SUSTDTC: ""}
        - {DOMAIN: "SU", USUBJID: "T-001", SUSEQ: "3", SUTRT: "COFFEE", SUOCCUR: "", SUSTAT: "NOT DONE", SUDOSE: "", SUDOSU: "", SUDOSFRQ: "", SUSTDTC: ""}
      suppdo.csv:
        - {RDOMAIN: "DO", SPDEVID: "V1", IDVAR: "DOSEQ", IDVARVAL: "1", QNAM: "BATT", QLABEL: "With Battery", QVAL: "Y", QORIG: "CRF"}
      suppface.csv:
        - {RDOMAIN: "FA", USUBJID: "T-001", IDVAR: "FASEQ", IDVARVAL: "1", QNAM: "CLTYP", QLABEL: "Collection Type", QVAL: "DIARY", QORIG: "eDT"}
      tm.csv:
        - {DOMAIN: "TM", MIDSTYPE: "DIAGNOSIS", TMDEF: "First diagnosis", TMRPT: "N"}
      xb.csv:
        - {DOMAIN: "XB", USUBJID: "T-001", XBSEQ: "1", XBTRT: "PHYSIOTHERAPY", XBSTDTC: "2024-03-04"}
  - to: [cdash]
    rows:
      ex.csv: [{SUBJID: "001", EXTRT: MEXILETINE}, {SUBJID: "002", EXTRT: MEXILETINE}]
      dt.csv: [{SUBJID: "001", DTTERM: DISPENSED}]
      fa.csv: [{SUBJID: "001", FAOBJ: FALL}]
    dataLacks: [RELATED-]
