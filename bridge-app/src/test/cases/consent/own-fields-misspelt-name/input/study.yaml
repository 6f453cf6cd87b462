consentFields: {q77: consent}
