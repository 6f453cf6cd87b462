<!DOCTYPE Patient [<!ENTITY x "p1">]>
<Patient xmlns="http://hl7.org/fhir"><id value="&x;"/></Patient>
