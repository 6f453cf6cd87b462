title: When most subjects are left out, the top of the page says why and where to mend it
runs:
  - to: [sdtm]
    status: 1
    subjects: {written: 0, withheld: 2}
    pageHolds:
      - '<p class="cause"><strong>Informed consent given?</strong> This field records consent or its end, but the export lacks it'
      - '<p class="cause"><strong>2 subjects left out: consent blank</strong> The subject&#39;s consent is blank or hidden'
      - Look into that first.
  - to: [sdtm]
    options: [--purpose, secondary-research, --study, $CASE/study.yaml]
    status: 1
    subjects: {written: 0, withheld: 2}
    pageHolds:
      - '<strong>2 subjects left out: no consent for this purpose</strong>'
      - 'make it count as that. <span class="mend" data-page="privacy"'
