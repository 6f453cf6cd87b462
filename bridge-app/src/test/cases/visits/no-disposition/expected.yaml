title: An end of the reference period without a disposition event is a warning
runs:
  - to: [sdtm]
    onlyFindings: [{code: no-disposition, subject: "2"}]
