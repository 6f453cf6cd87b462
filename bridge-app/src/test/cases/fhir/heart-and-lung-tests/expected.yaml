title: Hospitals' lung, ECG, echo and grip codes find their domain, also within a panel
runs:
  - to: [sdtm]
    sameVia: [sdtm]
    rows:
      re.csv:
        - {RETESTCD: "FVC", RESTRESN: "3.1", RESTRESU: "L", RETPT: ""}
        - {RETESTCD: "FVCPRED", RESTRESN: "4", RESTRESU: "L", RETPT: ""}
        - {RETESTCD: "FVCPP", RESTRESN: "78", RESTRESU: "%", RETPT: ""}
        - {RETESTCD: "FEV1", RESTRESN: "2.4", RESTRESU: "L", RETPT: "PRE-BRONCHODILATOR"}
        - {RETESTCD: "FEV1", RESTRESN: "2.6", RESTRESU: "L", RETPT: "POST-BRONCHODILATOR"}
      eg.csv:
        - {EGTESTCD: "EGHRMN", EGSTRESN: "58", EGSTRESU: "beats/min"}
        - {EGTESTCD: "PRAG", EGSTRESN: "240", EGSTRESU: "ms"}
        - {EGTESTCD: "QRS_AXIS", EGSTRESN: "-40", EGSTRESU: "deg"}
        - {EGTESTCD: "QTCFAG", EGSTRESN: "455", EGSTRESU: "ms"}
        - {EGTESTCD: "QTCBAG", EGSTRESN: "461", EGSTRESU: "ms"}
      vs.csv:
        - {VSTESTCD: "HR", VSORRES: "61"}
        - {VSTESTCD: "SYSBP", VSORRES: "118"}
      cv.csv:
        - {CVTESTCD: "LVEF", CVSTRESN: "49", CVMETHOD: "MRI", CVLOC: ""}
        - {CVTESTCD: "LVEF", CVSTRESN: "52", CVMETHOD: "ECHOCARDIOGRAPHY", CVLOC: ""}
        - {CVTESTCD: "MNIDEVD", CVSTRESN: "49", CVMETHOD: "ECHOCARDIOGRAPHY", CVLOC: "HEART, LEFT VENTRICLE"}
      mk.csv:
        - {MKTESTCD: "GRIPSTR", MKORRES: "14", MKLAT: "RIGHT"}
        - {MKTESTCD: "GRIPSTR", MKORRES: "12", MKLAT: "LEFT"}
      fa.csv:
        - {FALOINC: "20158-2", FAORRES: "80"}
      pe.csv:
        - {PEORRES: "Soft"}
    someRows:
      suppcv.csv:
        - {QNAM: CVTECHNQ, QVAL: "2D, BIPLANE METHOD OF DISKS"}
