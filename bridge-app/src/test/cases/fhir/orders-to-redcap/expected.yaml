title: Only an order becomes a prescription in REDCap
runs:
  - to: [redcap]
    someRows:
      records.csv: [{dm1_med_product: Zebra}]
    dataLacks: [Okapi, Tapir]
