freeText: withhold
