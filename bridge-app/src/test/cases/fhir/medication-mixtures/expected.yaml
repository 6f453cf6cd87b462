title: A drug is named by its active ingredients, however they are nested
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      cm.csv:
        - {CMTRT: modafinil}
        - {CMTRT: Doxorubicin}
        - {CMTRT: Glucose}
        - {CMTRT: metformin + sitagliptin}
        - {CMTRT: mexiletine}
        - {CMTRT: melatonin}
        - {CMTRT: Propofol}
        - {CMTRT: Morphine}
        - {CMTRT: Aspirin}
        - {CMTRT: Ibuprofen}
        - {CMTRT: Codeine}
    # The code of one part is not the code of the combination.
    dataLacks: [A10BA02]
    values: {unmapped: 0}
    onlyFindings: [{code: unresolved-medication, line: "24"}]
