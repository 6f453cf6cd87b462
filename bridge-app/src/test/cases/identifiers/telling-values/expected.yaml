title: Values settle a doubtful label, and speak under a harmless one
runs:
  - to: [sdtm, fhir]
    lacks: [example.org, "7946 0", Hilde, Okafor]
    holds: [Namuscla, Left hand more affected]
    fates: {ref: withheld, extra: withheld, v1: kept, v2: withheld, v3: kept, v4: withheld, status: withheld, notes: kept}
