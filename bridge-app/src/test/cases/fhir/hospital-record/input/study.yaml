id: U
site: "1"
country: USA
referenceDate: 2024-03-01
meddra: [meddra.csv]
whodrug: [drugs.csv]
