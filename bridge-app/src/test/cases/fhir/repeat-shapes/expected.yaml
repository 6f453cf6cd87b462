title: Each shape of a repeat result keeps its meaning, and only a sure longer allele reaches the form
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    rows:
      gf.csv:
        - {GFDTC: "2024-05-01", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "12", GFORRESU: "", GFCOPYID: "1"}
        - {GFDTC: "2024-05-01", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "457", GFORRESU: "", GFCOPYID: "2"}
        - {GFDTC: "2024-05-02", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "13", GFORRESU: "", GFCOPYID: "1"}
        - {GFDTC: "2024-05-02", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "Expanded", GFORRESU: "", GFCOPYID: "2"}
        - {GFDTC: "2024-05-03", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "14", GFORRESU: "", GFCOPYID: "1"}
        - {GFDTC: "2024-05-03", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: ">150", GFORRESU: "", GFCOPYID: "2"}
        - {GFDTC: "2024-05-04", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "15", GFORRESU: "", GFCOPYID: "1"}
        - {GFDTC: "2024-05-05", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "5", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-05", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "620", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-06", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "REPEAT STRUCTURE", GFORRES: "CTG[400]CCG[3]CTG[20]", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-07", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "11", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-07", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "300", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-08", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "600-900", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-09", GFSYM: "DMPK", GFTESTCD: "SHRTVAR", GFTSTDTL: "PREDICTED CODING SEQUENCE CHANGE", GFORRES: "NM_004409.5:c.*224CTG[(100_200)]", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-10", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "DETECTION", GFORRES: "ABSENT", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-11", GFSYM: "ATXN8OS", GFTESTCD: "VNTR", GFTSTDTL: "NUMBER OF CTG REPEATS", GFORRES: "90", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-12", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "DETECTION", GFORRES: "PRESENT", GFORRESU: "", GFCOPYID: ""}
        - {GFDTC: "2024-05-13", GFSYM: "DMPK", GFTESTCD: "VNTR", GFTSTDTL: "FRAGMENT LENGTH", GFORRES: "2.5", GFORRESU: "kb", GFCOPYID: "2"}
  - to: [redcap]
    rows:
      records.csv:
        - {redcap_repeat_instrument: "", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: ""}
        - {redcap_repeat_instrument: "dm1_ctg_repeat", dm1_ctg_comparator: "", dm1_ctg_repeats: "457", ncit_c25712: ""}
        - {redcap_repeat_instrument: "dm1_ctg_repeat", dm1_ctg_comparator: "dm1_more_than", dm1_ctg_repeats: "150", ncit_c25712: ""}
        - {redcap_repeat_instrument: "dm1_ctg_repeat", dm1_ctg_comparator: "", dm1_ctg_repeats: "620", ncit_c25712: ""}
        - {redcap_repeat_instrument: "rarelink_6_1_genetic_findings", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: ""}
        - {redcap_repeat_instrument: "rarelink_6_1_genetic_findings", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: ""}
        - {redcap_repeat_instrument: "rarelink_6_3_measurements", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: "12"}
        - {redcap_repeat_instrument: "rarelink_6_3_measurements", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: "13"}
        - {redcap_repeat_instrument: "rarelink_6_3_measurements", dm1_ctg_comparator: "", dm1_ctg_repeats: "", ncit_c25712: "15"}
