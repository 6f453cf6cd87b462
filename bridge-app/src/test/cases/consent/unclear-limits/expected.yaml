title: What cannot be evaluated in a denial matches everything, and its other limits still count
runs:
  - to: ["sdtm", "fhir"]
    holds: ["actor-leaves", "securityLabel-leaves", "purpose-leaves", "class-leaves", "action-leaves", "data-leaves", "dataPeriod-leaves", "untyped-leaves", "optin-leaves"]
    lacks: ["actor-stays", "securityLabel-stays", "purpose-stays", "class-stays", "action-stays", "data-stays", "dataPeriod-stays", "untyped-stays", "optin-stays", "exception-stays", "Quillfeather"]
    findings:
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].actor"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].securityLabel"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].purpose"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].class"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].action"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].data"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].dataPeriod"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.provision[0].type"}
