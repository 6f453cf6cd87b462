id: SHAPES
site: "01"
country: DEU
referenceDate: 2024-03-04
