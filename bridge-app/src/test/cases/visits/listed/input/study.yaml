id: S
timezone: Europe/Berlin
referenceDate: first-encounter
baselineVisit: week_0_arm_1
visits:
  - screening_arm_1
  - {event: week_0, name: Week 0, day: 1}
  - {event: month_6_arm_1, name: Month 6, number: 6}
  - {event: extra_arm_1, name: Extra visit, unscheduled: true}
  - {event: month_9_arm_1, number: 9}
