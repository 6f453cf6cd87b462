title: A text that names another subject or the investigator is withheld, also in a row about no subject
runs:
  - to: [fhir, sdtm]
    subjects: {written: 2, withheld: 1}
    lacks: [Marguerite, "77345129", 7734-5129, Hausmann, 19 July, roommate, Mrs Parkinson, Given kit, Cracked, Quillfeather, HIV, Same symptoms, seen by dr, NOT SIGNED]
    dataLacks: [TRI-1003, '"1003"']
    holds: [Parkinson disease, The freezer failed, TRI-1002 took 1001 mg, Occlusion alarm, White coat, CK was 1001, Cumulative dose, Dosed after the vaccine was quarantined]
    findings: [{code: identifier-in-text, file: co.csv, line: "2"}, {code: identifier-in-text, file: de.csv}]
  - to: [sdtm]
    via: [fhir]
    lacks: [Marguerite, Hausmann, "77345129", "1003"]
  - to: [fhir]
    options: [--study, $CASE/listed.yaml]
    holds: [TRI-1003]
