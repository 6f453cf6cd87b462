title: A chain of calculations gives nothing back, and a clinical result stays
runs:
  - to: [sdtm, fhir]
    lacks: [Brandtner, BRA-1, "19289", "52.81", "41.37", "1971-05-23"]
    fates:
      code: withheld
      stem: withheld
      copy: withheld
      span: withheld
      back: withheld
      years: generalised
      onset: generalised
      whole: kept
      adult: kept
      named: kept
      egfr: kept
      stay: kept
      weeks: kept
