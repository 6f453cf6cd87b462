title: XML with a DOCTYPE is refused
runs:
  - to: [fhir]
    status: 2
    says: [p.xml, DOCTYPE]
