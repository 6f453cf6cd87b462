title: A NUL in a cell does not hide that a file is an export
runs:
  # A refusal that names the NUL and its line would be right too.
  - to: [sdtm, fhir]
    knownFault: The export is refused as "not a kind of file that DM1 Bridge knows".
    subjects: {written: 5}
    holds: [Walks slowly]
