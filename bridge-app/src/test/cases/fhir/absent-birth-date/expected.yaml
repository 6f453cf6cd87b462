title: A birth date that is masked, with an extension and no value, costs no subject
runs:
  - to: [sdtm, fhir]
    knownFault: The whole run ends with a NullPointerException.
    subjects: {written: 2}
    holds: [Cataract]
