<Condition xmlns="http://hl7.org/fhir">
  <id value="c"/>
  <code>
    <coding>
      <system><extension url="http://hl7.org/fhir/StructureDefinition/data-absent-reason"><valueCode value="masked"/></extension></system>
      <code value="193570009"/>
    </coding>
    <text value="Cataract"/>
  </code>
  <subject><reference value="Patient/a"/></subject>
  <onsetDateTime><extension url="http://hl7.org/fhir/StructureDefinition/data-absent-reason"><valueCode value="masked"/></extension></onsetDateTime>
</Condition>
