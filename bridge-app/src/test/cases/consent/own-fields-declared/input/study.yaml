consentFields: {q7: consent, gone: ignore}
