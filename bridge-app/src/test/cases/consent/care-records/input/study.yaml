id: T
afterWithdrawal: keep-earlier
