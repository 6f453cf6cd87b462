/**
 * Finds a field map's targets by plain words, names them in plain words, and tells which terms and
 * units suit them. The words are those of the draft's tables, SDTMIG and CDISC's terminology.
 */
package org.dm1bridge.cdisc.internal.search;
