visits: [screening, month_1_arm_1]
