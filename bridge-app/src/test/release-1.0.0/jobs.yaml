jobs:
  - name: snapshot
    schedule: "0 0 2 29 2 *"
    study: study.yaml
    mappings: mappings
    purpose: core
    maxRetract: 50%
    fullEvery: 7d
    report: snapshot-report
    from: {folder: sample}
    to: {folder: snapshot, as: sdtm, format: csv}
service:
  maxUploadMb: 8
  workers: 1
  keepHours: 876000
