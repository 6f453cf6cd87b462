id: WELL
title: Grip & mood <script>alert("x")</script> study
country: DEU
site: "01"
