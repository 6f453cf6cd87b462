title: Doses, supplies, vaccinations, allergies, reports and devices reach SDTM, and come back as what they were
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    lacks: [SN4471902, SN4471903, LOT88001, LOT77123, HB99321, ACC5512907, ACC5512908, "00812345678901", private note, Okonkwo, "1980-03-04"]
    dataLacks: [Modafinil, Suxamethonium, Influenza, Peanut, Shellfish, Atrophy, Analyser, Loop recorder, Wheelchair]
    rows:
      ex.csv: []
      ec.csv: []
      cm.csv:
        - {CMTRT: Mexiletine, CMCAT: "", CMDOSE: "", CMSTDTC: "2024-05-01", CMENDTC: "", CMENRTPT: ONGOING}
        - {CMTRT: Mexiletine, CMCAT: DISPENSING RECORD, CMDOSE: "167", CMSTDTC: "2024-05-02", CMENDTC: "", CMENRTPT: ""}
        - {CMTRT: Mexiletine, CMCAT: ADMINISTRATION RECORD, CMDOSE: "167", CMSTDTC: "2024-06-10T08:00:00", CMENDTC: "2024-06-10T08:00:00", CMENRTPT: ""}
        - {CMTRT: Propofol, CMCAT: ADMINISTRATION RECORD, CMDOSE: "", CMSTDTC: "2024-06-10T10:00:00", CMENDTC: "", CMENRTPT: ""}
        - {CMTRT: Saline, CMCAT: ADMINISTRATION RECORD, CMDOSE: "", CMSTDTC: "2024-06-10T10:00:00", CMENDTC: "2024-06-10T10:20:00", CMENRTPT: ""}
        - {CMTRT: Hepatitis B vaccine, CMCAT: IMMUNIZATION RECORD, CMDOSE: "0.5", CMSTDTC: "1980-03", CMENDTC: "1980-03", CMENRTPT: ""}
        - {CMTRT: Tetanus vaccine, CMCAT: IMMUNIZATION RECORD, CMDOSE: "", CMSTDTC: "", CMENDTC: "", CMENRTPT: ""}
      mh.csv:
        - {MHTERM: Penicillin (allergy), MHCAT: ALLERGY OR INTOLERANCE, MHSEV: SEVERE, MHENRTPT: ONGOING}
        - {MHTERM: Lactose intolerance, MHCAT: ALLERGY OR INTOLERANCE, MHSEV: "", MHENRTPT: BEFORE}
      ce.csv: [{CETERM: Latex (allergy or intolerance), CESTDTC: "2024-07-01"}]
      eg.csv:
        - {EGTESTCD: INTP, EGORRES: First degree heart block, EGDTC: "2024-06-10"}
        - {EGTESTCD: INTP, EGORRES: Left bundle branch block, EGDTC: "2024-06-10"}
      cv.csv: [{CVCAT: ECHOCARDIOGRAM, CVORRES: Mitral valve prolapse}]
      gf.csv: [{GFTESTCD: INTP, GFORRES: Myotonic dystrophy type 1}]
      fa.csv: [{FAOBJ: Chest X-ray, FAORRES: Atelectasis}]
      be.csv: [{BETERM: Collected, BESTDTC: "2024-06-10"}]
      dx.csv:
        - {DXTRT: Cardiac pacemaker, DXSTDTC: "2015-04-01", DXENDTC: "2022-09-12", DXENRTPT: ""}
        - {DXTRT: Implantable defibrillator, DXSTDTC: "2022-09-12", DXENDTC: "", DXENRTPT: ONGOING}
        - {DXTRT: Ventilator, DXSTDTC: "2021-01", DXENDTC: "", DXENRTPT: ONGOING}
      di.csv:
        - {DIPARMCD: DEVTYPE, DIVAL: Cardiac pacemaker}
        - {DIPARMCD: MANUF, DIVAL: Acme}
        - {DIPARMCD: MODEL, DIVAL: P1}
        - {DIPARMCD: DEVTYPE, DIVAL: Implantable defibrillator}
        - {DIPARMCD: DEVTYPE, DIVAL: Ventilator}
    someRows:
      suppcm.csv: [{QNAM: CMDISAMT, QVAL: "100"}, {QNAM: CMRATVAL, QVAL: "200"}, {QNAM: CMRATPER, QVAL: "30"}]
      suppmh.csv: [{QNAM: MHCRITIC, QVAL: high}, {QNAM: MHRX1B, QVAL: Wheeze}, {QNAM: MHRX2A, QVAL: Anaphylaxis}]
      supplb.csv: [{QNAM: LBPANEL1, QVAL: Metabolic panel}, {QNAM: LBPANEL2, QVAL: Chemistry report}]
      suppdx.csv: [{QNAM: DXEXPLNT, QVAL: "Y"}]
  - to: [fhir]
    lacks: [SN4471902, SN4471903, LOT88001, LOT77123, HB99321, ACC5512907, ACC5512908, "00812345678901", private note, Okonkwo, "1980-03-04"]
    dataLacks: [Analyser]
    resources: {Device: 4, MedicationAdministration: 5, MedicationDispense: 5, Immunization: 3, DiagnosticReport: 6}
  - via: [sdtm]
    to: [fhir]
    resources: {MedicationRequest: 1, MedicationStatement: 0, MedicationDispense: 1, MedicationAdministration: 3, Immunization: 2, AllergyIntolerance: 3, Condition: 0, Procedure: 2, Specimen: 1}
    elements:
      AllergyIntolerance/code/text: [Penicillin, Lactose intolerance, Latex]
      MedicationAdministration/dosage/dose/value: ["167"]
      MedicationDispense/quantity/value: ["100"]
      MedicationRequest/dispenseRequest/expectedSupplyDuration/value: ["28"]
      DeviceUseStatement/status: [completed, active, active]
  - via: [cdash]
    to: [fhir]
    resources: {MedicationStatement: 0, MedicationDispense: 1, MedicationAdministration: 3, Immunization: 2, AllergyIntolerance: 3, Condition: 0, DeviceUseStatement: 3}
  - to: [redcap]
    dataLacks: [Penicillin, Propofol, Hepatitis, pacemaker]
  - to: [redcap]
    options: [--dictionary, $CASE/dictionary.csv, --fields, $CASE/fields.csv]
    holds: [Penicillin (allergy)]
    dataLacks: [Propofol, Saline]
    someRows:
      records.csv: [{drug: Mexiletine}]
  - to: [fhir]
    options: [--study, $CASE/no-text.yaml]
    holds: [Penicillin, Anaphylaxis, Cardiac pacemaker, Atelectasis]
    dataLacks: [Titrate to effect, as a child]
