id: S
