baselineVisit: BASELINE
assignVisits: by-date
visits: [week_0_arm_1]
