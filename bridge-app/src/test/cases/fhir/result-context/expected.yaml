title: A result keeps its position, specimen, flag and report, and one that is not given was still done
runs:
  - to: [sdtm]
    sameVia: [fhir]
    rows:
      re.csv:
        - {REORRES: "3.1", REPOS: SITTING, REBLFL: "Y"}
        - {REORRES: "2.1", REPOS: SUPINE, REBLFL: "Y"}
        - {REORRES: "2.2", REPOS: SUPINE, REBLFL: ""}
        - {REORRES: "2.3", REPOS: SUPINE, REBLFL: ""}
        - {REORRES: "0.5", REPOS: "", REBLFL: "Y"}
      vs.csv: [{VSTESTCD: SYSBP, VSPOS: SUPINE}]
      cv.csv: [{CVORRES: "0.55", CVSTRESC: "55", CVSTRESU: "%"}, {CVORRES: "60", CVSTRESC: "60", CVSTRESU: ""}]
      lb.csv:
        - {LBTESTCD: GLUC, LBORRES: "", LBSTAT: "", LBSTRESU: ""}
        - {LBTESTCD: CREAT, LBORRES: "", LBSTAT: "", LBSTRESU: ""}
        - {LBTESTCD: CK, LBORRES: "", LBSTAT: NOT DONE, LBSTRESU: ""}
        - {LBTESTCD: K, LBORRES: "6.9", LBSTAT: "", LBSTRESU: mmol/L}
        - {LBTESTCD: TSH, LBORRES: "2.1", LBSTAT: "", LBSTRESU: mIU/L}
        - {LBTESTCD: GLUC, LBORRES: "50", LBSTAT: "", LBSTRESU: mg/dL}
        - {LBTESTCD: XFLJBSA3, LBORRES: "7", LBSTAT: "", LBSTRESU: Zellen}
        - {LBTESTCD: XDLQ7TTA, LBORRES: "3", LBSTAT: "", LBSTRESU: ""}
      mk.csv: [{MKSTRESC: "18.14", MKSTRESU: kg}]
    someRows:
      gf.csv: [{GFORRES: "1500", GFSPEC: AMNIOTIC FLUID}, {GFORRES: "300", GFSPEC: ""}, {GFORRES: "3.5", GFTSTDTL: FRAGMENT LENGTH}]
      lb.csv: [{LBORRES: "50", LBSPEC: CEREBROSPINAL FLUID}]
      suppgf.csv: [{QNAM: GFRPTSTA, QVAL: entered-in-error}, {QNAM: GFRPTSTA, QVAL: cancelled}]
      supplb.csv: [{QNAM: LBNORES, QVAL: MASKED}, {QNAM: LBNORES, QVAL: POSITIVE INFINITY}, {QNAM: LBINTERP, QVAL: Critical high}]
      suppre.csv: [{QNAM: RESRCTXT, QVAL: FVC supine}]
    dataLacks: [RIGHT]
    findings: [{code: conflicting-sides}, {code: conflicting-specimens}, {code: text-contradicts-test}, {code: unit-not-converted}, {code: report-voided}, {code: fetal-result}]
  - to: [sdtm]
    via: [sdtm, fhir]
    someRows:
      re.csv: [{REORRES: "3.1", REPOS: SITTING}]
      lb.csv: [{LBTESTCD: CREAT, LBORRES: "", LBSTAT: ""}]
      supplb.csv: [{QNAM: LBNORES, QVAL: MASKED}]
      suppgf.csv: [{QNAM: GFRPTSTA, QVAL: cancelled}]
  - to: [redcap]
    someRows:
      records.csv: [{dm1_ctg_repeats: "300"}, {dm1_ctg_repeats: "459"}]
    dataLacks: [",1500", ",457,", ",458,"]
