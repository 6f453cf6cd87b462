title: Findings name the box that was ticked, a choice is no free text, and advice knows what was withheld
runs:
  - to: [sdtm]
    options: [--fields, $CASE/fields.csv, --study, $CASE/study.yaml]
    rows:
      mh.csv: [{MHTERM: Cardiomyopathy}, {MHTERM: Scoliosis}]
      cm.csv: [{CMTRT: Ramipril, CMROUTE: Drip}]
    lacks: [Quimby, Plumtree, under the tongue]
    status: 1
    fates: {comorb___3: mapped}
    onlyFindings:
      - {code: term-not-coded, value: Cardiomyopathy, sourceField: comorb___1}
      - {code: term-not-coded, value: Scoliosis, sourceField: comorb___2}
      - {code: term-not-coded, value: Ramipril, sourceField: med}
      - {code: term-not-coded, value: Fall, sourceField: ae_term}
      - {code: value-without-term, sourceField: proc, message: withheld for privacy}
      - {code: result-without-unit, sourceField: height, value: Height}
      - {code: free-text-withheld, field: remark}
      - {code: unknown-column, field: carer_name, message: so its values are withheld}
      - {code: unknown-column, field: remark, message: Any free text in it is withheld}
    findings:
      - {field: Patient.birthDate, record: "1", sourceField: dob, message: withheld for privacy, setting: "In study.yaml: notIdentifiers and keepFreeText."}
      - {field: Patient.birthDate, record: "2", message: Enter it}
      - {field: AdverseEvent.event, sourceField: ae_term, message: withheld for privacy}
      - {field: AETERM, sourceField: ae_term, message: withheld for privacy}
    pageHolds: ['data-page="privacy" data-at="ae_term"', 'data-page="map" data-at="height"', Reported Term for the Medical History]
