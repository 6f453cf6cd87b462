title: A dose on some weekdays is not daily
runs:
  - to: [sdtm]
    rows:
      cm.csv: [{CMDOSFRQ: "1 PER DAY ON MON, WED, FRI"}]
