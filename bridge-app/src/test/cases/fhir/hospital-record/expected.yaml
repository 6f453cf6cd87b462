title: What a hospital record holds beside tidy numbers reaches SDTM
runs:
  # Results are standardised and keep their original. Unknown tests get codes and names of their own.
  - to: [sdtm]
    inOrder: true
    rows:
      lb.csv:
        - {LBTESTCD: L1006, LBORRES: negative, LBSTRESC: negative}
        - {LBTESTCD: X6APUV9X, LBORRES: "1", LBSTRESC: "1", LBSTRESN: "1"}
        - {LBTESTCD: XB97MAJP, LBORRES: "1:128", LBSTRESC: "1:128"}
        - {LBTESTCD: XD4FNFDV, LBORRES: "2", LBSTRESC: "2", LBSTRESN: "2"}
        - {LBTESTCD: GLUC, LBORRES: "5.50", LBORRESU: mmol/L, LBSTRESC: "5.5", LBSTRESN: "5.5", LBSTRESU: mmol/L}
        - {LBTESTCD: GLUC, LBORRES: "99", LBORRESU: mg/dL, LBSTRESC: "5.495", LBSTRESN: "5.495", LBSTRESU: mmol/L}
        - {LBTESTCD: GLUC, LBORRES: "<20", LBORRESU: mg/dL, LBSTRESC: "<1.11", LBSTRESU: mmol/L}
        - {LBTESTCD: GLUC, LBSTAT: NOT DONE, LBREASND: Haemolysed}
        - {LBTESTCD: GLUC, LBORRES: "3", LBORRESU: "[ppm]", LBSTRESC: "3", LBSTRESN: "3", LBSTRESU: "[ppm]"}
        - {LBTESTCD: HBA1CHGB, LBORRES: "53", LBORRESU: mmol/mol, LBSTRESC: "7", LBSTRESN: "7", LBSTRESU: "%"}
        - {LBTESTCD: WBC, LBORRES: "2-5", LBORRESU: "/HPF", LBSTRESC: "2-5", LBSTRESU: "/HPF"}
      vs.csv:
        - {VSORRES: "98.6", VSORRESU: F, VSSTRESN: "37", VSSTRESU: "C", VSDTC: "2024-02-01", VSENDTC: "2024-02-02"}
      fa.csv: [{FATEST: Steps}]
    someRows:
      lb.csv:
        - {LBTESTCD: L1006, LBTEST: Test}
        - {LBTESTCD: XB97MAJP, LBTEST: Lyme titre}
        - {LBTESTCD: X6APUV9X, LBTEST: "Cancer antigen (X6APUV9X)"}
        - {LBTESTCD: XD4FNFDV, LBTEST: "Cancer antigen (XD4FNFDV)"}
        # Ranges are in the result's unit, and their limits are normal.
        - {LBORRES: "5.50", LBORNRLO: "3.886", LBORNRHI: "5.495", LBSTNRLO: "3.886", LBSTNRHI: "5.495", LBSTNRC: "", LBNRIND: HIGH}
        - {LBORRES: "99", LBORNRLO: "70", LBORNRHI: "99", LBSTNRLO: "3.886", LBSTNRHI: "5.495", LBSTNRC: "", LBNRIND: NORMAL}
        - {LBORRES: "<20", LBORNRLO: "", LBORNRHI: "", LBSTNRLO: "", LBSTNRHI: "", LBSTNRC: "70 to 99 mg/dL", LBNRIND: ""}
        # A time stays on its own day, which is the baseline. A month has no study day.
        - {LBORRES: "5.50", LBDTC: "2024-02-01", LBDY: "-29", LBBLFL: "", EPOCH: ""}
        - {LBORRES: "99", LBDTC: "2024-03-01T23:30:00", LBDY: "1", LBBLFL: "Y", EPOCH: OBSERVATION}
        - {LBORRES: "<20", LBDTC: "2024-03-02", LBDY: "2", LBBLFL: "", EPOCH: OBSERVATION}
        - {LBORRES: "53", LBDTC: "2024-03", LBDY: "", LBBLFL: ""}
    onlyFindings: [{code: unit-not-converted, value: "GLUC in [ppm]"}]
    findings: [{code: sponsor-test-code}]
    sameVia: [sdtm, fhir]
  # What is refuted, unknown or not taken never reads as present. The study's tables code terms, and the page lists the rest.
  - to: [sdtm]
    inOrder: true
    rows:
      mh.csv:
        - {MHTERM: Asthma}
        - {MHTERM: Cataract, MHPRESP: "Y", MHSTAT: NOT DONE}
        - {MHTERM: Myotonia, MHPRESP: "Y", MHOCCUR: "N"}
        - {MHTERM: Gout, MHSTDTC: "2018-01", MHENRTPT: BEFORE}
        - {MHTERM: Diabetes, MHSTDTC: "2019", MHENRTPT: "", MHDECOD: A preferred term, MHBODSYS: A class, MHBDSYCD: "2"}
      ce.csv: [{CETERM: Influenza, CESTDY: "2"}]
      cm.csv:
        - {CMTRT: Glucophage, CMDECOD: METFORMIN, CMDOSE: "500", CMDOSU: mg, CMDOSFRQ: BID, CMROUTE: ORAL, CMINDC: Diabetes, CMSTDTC: "2024-01-01", CMENDTC: "2024-03-01", CMENRTPT: ""}
      relrec.csv:
        - {IDVAR: CMSEQ, IDVARVAL: "1", RELID: CM1-MH5}
        - {IDVAR: MHSEQ, IDVARVAL: "5", RELID: CM1-MH5}
      dm.csv: [{RACE: MULTIPLE, AGE: "44"}]
      suppdm.csv: [{QNAM: RACE1, QVAL: ASIAN}, {QNAM: RACE2, QVAL: WHITE}]
    someRows:
      suppmh.csv: [{QNAM: MHONSET, QVAL: 7 YEARS}]
    dataLacks: [NEVER]
    pageHolds: [Asthma, Gout]
  # A mappings folder alone adds a domain and a column.
  - to: [sdtm]
    options: [--mappings, $CASE/mappings]
    rows:
      xa.csv: [{DOMAIN: XA, XASEQ: "1", XATEST: Steps, XASTRESN: "4000", XADY: "-29"}]
      fa.csv: []
    someRows:
      suppxa.csv: [{QNAM: XAWORN, QLABEL: Worn On, QVAL: Wrist}]
      suppdm.csv: [{QNAM: GENDER, QVAL: female}]
  # A mistake in a table is named with its place.
  - to: [sdtm]
    options: [--mappings, $CASE/mistaken-mappings]
    status: 2
    says: ["cdisc/lb.csv:2, column derive", 'Did you mean "study-day"?']
