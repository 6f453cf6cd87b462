consent: assumed
