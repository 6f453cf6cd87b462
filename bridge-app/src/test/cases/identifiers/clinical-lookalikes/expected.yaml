title: The name of a drug, a muscle or a test is kept
runs:
  - to: [sdtm, fhir]
    holds:
      - "Mexiletine"
      - "Modafinilo"
      - "Metformin"
      - "Ramipril"
      - "Amoxicillin"
      - "Tibialis anterior"
      - "Peanut"
      - "c.*224CTG[450]"
      - "Myotonia"
      - "SBS5"
      - "Namuscla"
      - "Klebsiella"
      - "Syncope"
      - "lamotrigine"
      - "dose lowered"
      - "with a cane"
      - "FOLFOX"
      - "Cataract"
      - "affected"
      - "5400"
      - "Myotone Dystrophie"
      - "positive"
      - "aspirin"
      - "Started Mexiletine after Syncope; Cataract surgery planned"
    fates:
      v1: kept
      v2: kept
      v3: kept
      v4: kept
      v5: kept
      v6: kept
      v7: kept
      v8: kept
      v9: kept
      v10: kept
      v11: kept
      v12: kept
      v13: kept
      v14: kept
      v15: kept
      v16: kept
      v17: kept
      v18: kept
      v19: kept
      v20: kept
      v21: kept
      v22: kept
      v23: kept
      v24: kept
      v25: kept
      v26: kept
      v27: kept
      v28: kept
      v29: kept
