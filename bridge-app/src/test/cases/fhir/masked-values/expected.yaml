title: A masked value stays masked in FHIR, and is read as nothing else in SDTM
runs:
  - to: [fhir]
    subjects: {written: 1}
    resources: {Observation: 7, MedicationRequest: 1, Procedure: 1}
    elements:
      Patient/_gender/extension/*/valueCode: [masked]
      Observation/valueQuantity/value: ["74", "75", "76", "77"]
      Observation/valueQuantity/_value/extension/*/valueCode: [masked, masked, masked]
      Observation/_status/extension/*/valueCode: [masked]
      MedicationRequest/_doNotPerform/extension/*/valueCode: [masked]
      Condition/_onsetDateTime/extension/*/valueCode: [masked]
    lacks: [Zebulon]
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      lb.csv:
        - {LBDTC: "2021-03-04", LBORRES: "74", LBORRESU: mg/dL}
        - {LBDTC: "2021-03-05", LBORRES: "75", LBORRESU: mg/dL}
        - {LBDTC: "2021-03-06", LBORRES: "76", LBORRESU: ""}
      cm.csv:
        - {CMTRT: Mexiletine, CMDOSFRQ: "", CMENRTPT: ""}
        - {CMTRT: Modafinil, CMDOSFRQ: QD, CMENRTPT: ONGOING}
    holds: [Cataract]
    dataLacks: [Suxamethonium, Muscle biopsy, NOT DONE]
    findings:
      - {code: masked-modifier, field: Observation.status, line: "8"}
      - {code: masked-modifier, field: MedicationRequest.doNotPerform}
      - {code: masked-modifier, field: Procedure.status}
