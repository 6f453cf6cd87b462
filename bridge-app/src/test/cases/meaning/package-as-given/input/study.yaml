id: S
qualifiers: clinical
trialSummary: {TRT: Mexiletine}
