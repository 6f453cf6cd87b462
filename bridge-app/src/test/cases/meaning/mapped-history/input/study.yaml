id: S
qualifiers: clinical
