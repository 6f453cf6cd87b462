title: One stray byte in a UTF-8 file costs only its cell
runs:
  - to: [fhir]
    knownFault: The whole file is refused.
    status: 1
    holds: [Müdigkeit, Schwäche]
    findings: [{file: data.csv, line: "3", field: "n"}]
  - to: [fhir]
    options: [--encoding, windows-1252]
    knownFault: The forced code page garbles valid UTF-8, and nothing says so.
    findings: [{severity: warning, file: data.csv, message: UTF-8}]
