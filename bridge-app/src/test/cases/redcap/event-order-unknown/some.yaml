visits: [screening]
