title: Identifiers are known in many languages
runs:
  - to: [sdtm, fhir]
    lacks:
      - "Brandtner"
      - "1971-05-23"
      - "Maelys"
      - "1972-06-24"
      - "9990001112"
      - "TSTXMP71E63H501X"
      - "M.B."
      - "Aumueller"
      - "Hilde Okafor"
      - "Duvalier"
      - "Kranzberg"
      - "1973-07-25"
      - "1974-08-26"
      - "1975-09-27"
      - "1976-10-28"
      - "1977-11-29"
      - "1978-12-30"
      - "Wisniewska"
      - "Lindqvist"
      - "Haugland"
      - "1979-01-13"
      - "271057512345678"
      - "A123456780"
      - "B234567891"
      - "HC-884213"
      - "80042133"
      - "2305710000"
      - "2305719999"
      - "K7733120"
      - "Kleinkleckersdorf"
      - "Lindenweg 4"
      - "1980-02-14"
      - "1981-03-15"
      - "Иванова"
      - "山田花子"
      - "1982-04-16"
      - "71052300000"
      - "Ottilie Marchetti"
      - "Jasper Quill"
      - "Corin Vale"
      - "H0099123"
      - "7700123"
      - "1950-04-17"
      - "1983-05-18"
      - "1984-06-19"
      - "1985-07-20"
      - "1986-08-21"
    fates:
      v1: withheld
      v2: generalised
      v3: withheld
      v4: generalised
      v5: withheld
      v6: withheld
      v7: withheld
      v8: withheld
      v9: withheld
      v10: withheld
      v11: withheld
      v12: withheld
      v13: withheld
      v14: withheld
      v15: generalised
      v16: generalised
      v17: generalised
      v18: generalised
      v19: generalised
      v20: generalised
      v21: withheld
      v22: withheld
      v23: withheld
      v24: generalised
      v25: withheld
      v26: withheld
      v27: withheld
      v28: withheld
      v29: withheld
      v30: withheld
      v31: withheld
      v32: withheld
      v33: withheld
      v34: withheld
      v35: generalised
      v36: generalised
      v37: withheld
      v38: withheld
      v39: generalised
      v40: withheld
      v41: withheld
      v42: withheld
      v43: withheld
      v44: withheld
      v45: withheld
      v46: generalised
      v47: generalised
      dateofbirth: generalised
      patientdob: generalised
      gebdat: generalised
