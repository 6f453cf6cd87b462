title: A genetics report's variants, implications and markers are in GF, and its sample numbers are not
runs:
  - to: [sdtm]
    sameVia: [fhir, sdtm]
    lacks: [GX-7741-22, ACC-99120, Ulm]
    dataLacks: [NOT DONE]
    someRows:
      gf.csv:
        - {GFTESTCD: "SHRTVAR", GFTSTDTL: "PREDICTED CODING SEQUENCE CHANGE", GFSYM: "SCN4A", GFORRES: "NM_000334.4:c.3917G>A"}
        - {GFTESTCD: "DIAGIMPL", GFTSTDTL: "VARIANT IMPACT CLASSIFICATION", GFSYM: "CNBP", GFORRES: "Uncertain significance"}
        - {GFTESTCD: "DIAGIMPL", GFTSTDTL: "VARIANT IMPACT CLASSIFICATION", GFSYM: "CNBP", GFORRES: "Likely pathogenic"}
        - {GFTESTCD: "DIAGIMPL", GFTSTDTL: "VARIANT IMPACT CLASSIFICATION", GFSYM: "", GFORRES: "Benign"}
        - {GFTESTCD: "SHRTVAR", GFTSTDTL: "DETECTION", GFSYM: "CLCN1", GFORRES: "NO CALL"}
        - {GFTESTCD: "CPNUMVAR", GFTSTDTL: "DETECTION", GFSYM: "SMN1", GFORRES: "INDETERMINATE"}
        - {GFTESTCD: "CPNUMVAR", GFTSTDTL: "COPY NUMBER ALTERATION INTERPRETATION", GFSYM: "SMN1", GFORRES: "copy_number_loss"}
        - {GFTESTCD: "STRUCVAR", GFTSTDTL: "CYTOGENOMIC NOMENCLATURE", GFSYM: "", GFORRES: "46,XX,t(9;22)(q34;q11.2)"}
        - {GFTESTCD: "GENOTYPE", GFTSTDTL: "GENOTYPE", GFSYM: "CYP2C9", GFORRES: "CYP2C9 *2/*5"}
        - {GFTESTCD: "GENESTUD", GFTSTDTL: "", GFSYM: "", GFORRES: "VKORC1"}
        - {GFTESTCD: "THERIMPL", GFTSTDTL: "EFFECT ON DRUG METABOLISM", GFSYM: "", GFORRES: "Rapid metabolizer"}
        - {GFTESTCD: "MOLCONSQ", GFTSTDTL: "FEATURE CONSEQUENCE", GFSYM: "SCN4A", GFORRES: "missense_variant"}
        - {GFTESTCD: "RANGEXAM", GFTSTDTL: "", GFSYM: "SCN4A", GFORRES: "100-900"}
        - {GFTESTCD: "GENINTP", GFTSTDTL: "", GFSYM: "", GFORRES: "Positive"}
        - {GFTESTCD: "TMB", GFTSTDTL: "", GFSYM: "", GFORRES: "25"}
        - {GFTESTCD: "MICRISTB", GFTSTDTL: "MICROSATELLITE INSTABILITY OVERALL STATUS", GFSYM: "", GFORRES: "Stable"}
        - {GFORRES: A, GFORREF: G, GFCHROM: "2", GFGENLOC: "145770204"}
        - {GFTEST: Mosaicism, GFORRES: Not seen, GFGRPID: "2"}
        - {GFSEQ: "16", GFORRES: "NM_000334.4:c.3917G>A", GFGRPID: "2"}
      suppgf.csv:
        - {IDVARVAL: "16", QNAM: "GFCLNSIG", QVAL: "Pathogenic"}
        - {IDVARVAL: "16", QNAM: "GFPHENO", QVAL: "Myotonia"}
        - {IDVARVAL: "16", QNAM: "GFVAF", QVAL: "48"}
        - {IDVARVAL: "6", QNAM: "GFPHENO", QVAL: "Periodic paralysis"}
        - {IDVARVAL: "21", QNAM: "GFDRUG", QVAL: "Warfarin"}
      relrec.csv:
        - {RELID: GF6-GF19, IDVARVAL: "19"}
        - {RELID: GF7-GF19, IDVARVAL: "19"}
        - {RELID: GF21-GF12, IDVARVAL: "12"}
  - to: [fhir]
    via: [sdtm]
    elements:
      Observation/component/*/valueString: [G, A]
    holds: [LA18198-4, LA11884-6, LA6668-3, "SO:0001743", derivedFrom]
