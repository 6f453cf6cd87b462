title: A permit that cannot be evaluated permits nothing
runs:
  - to: ["sdtm", "fhir"]
    lacks: ["actor-stays", "securityLabel-stays", "purpose-stays", "code-stays", "class-stays", "action-stays", "data-stays", "dataPeriod-stays", "Quillfeather"]
    subjects: {"written": 0, "withheld": 8}
    findings:
      - {"code": "consent-provision-unclear", "field": "Consent.provision.actor"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.securityLabel"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.purpose"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.code"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.class"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.action"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.data"}
      - {"code": "consent-provision-unclear", "field": "Consent.provision.dataPeriod"}
