title: A prescription's validity period is carried, and an expired order is not ongoing
runs:
  - to: [sdtm]
    holds: ["2024-01-08", "2024-01-20"]
    someRows:
      cm.csv: [{CMTRT: mexiletine}, {CMTRT: modafinil}]
    dataLacks: [",ONGOING,"]
